package io.scatterloc.dsp.kernel;

/** Chooses between SIMD and scalar kernels, once. */
final class KernelChoice {
    static final Kernels SCALAR = new ScalarKernels("scalar kernels");
    static final Kernels BEST = choose();

    private KernelChoice() {}

    private static Kernels choose() {
        // VectorKernels cannot even be loaded without the module.
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return new ScalarKernels(
                    "scalar kernels, several times slower, because the Vector API is missing; start Java with --add-modules jdk.incubator.vector");
        }
        return VectorKernels.ifSupported()
                .orElseGet(
                        () -> new ScalarKernels(
                                "scalar kernels, several times slower, because this processor lacks 128-bit vectors or fused multiply-add"));
    }
}
