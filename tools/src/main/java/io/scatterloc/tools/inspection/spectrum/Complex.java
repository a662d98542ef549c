package io.scatterloc.tools.inspection.spectrum;

import java.util.List;

/** For the few values of a comb; sample streams stay in arrays. */
public record Complex(double re, double im) {
    public static final Complex ZERO = new Complex(0, 0);

    public static Complex unit(double radians) {
        return new Complex(Math.cos(radians), Math.sin(radians));
    }

    /** Σ conj(a) · b. */
    public static Complex dot(List<Complex> a, List<Complex> b) {
        Complex sum = ZERO;
        for (int i = 0; i < Math.min(a.size(), b.size()); i++) {
            sum = sum.plus(a.get(i).conjugate().times(b.get(i)));
        }
        return sum;
    }

    public Complex plus(Complex other) {
        return new Complex(re + other.re, im + other.im);
    }

    public Complex times(Complex other) {
        return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    public Complex conjugate() {
        return new Complex(re, -im);
    }

    public double power() {
        return re * re + im * im;
    }

    public double radians() {
        return Math.atan2(im, re);
    }
}
