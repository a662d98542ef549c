package io.scatterloc.dsp.likelihood;

/** The echo models, entry by entry, for work off the hot path that needs more of them than a likelihood's value. */
public final class EchoForms {
    /** The room at which a search starts. */
    public static final int FIRST_ROOM = EchoModels.FIRST_GUESS;

    private final EchoModels models;
    private final boolean backscatter;

    public EchoForms(int tones, int antennas, boolean backscatter) {
        models = new EchoModels(tones, antennas);
        this.backscatter = backscatter;
    }

    /** The room one step away in direction 0 to 3, or −1 if there is none. */
    public static int neighbour(int room, int direction) {
        return EchoModels.neighbour(room, direction);
    }

    public Form get(int room, double noiseShare) {
        return new Form(backscatter ? models.backscatter(room, noiseShare) : models.carrier(room, noiseShare));
    }

    /** The log-likelihood is hᴴ · beam · h + Σ over antennas of Hᴴ · diffuse · H − log det, as in {@link EchoModel}. */
    public static final class Form {
        private final EchoModel model;

        private Form(EchoModel model) {
            this.model = model;
        }

        public double diffuseRe(int row, int column) {
            return model.diffuse.re(row, column);
        }

        public double diffuseIm(int row, int column) {
            return model.diffuse.im(row, column);
        }

        public double beamRe(int row, int column) {
            return model.beam.re(row, column);
        }

        public double beamIm(int row, int column) {
            return model.beam.im(row, column);
        }

        public double logDeterminant() {
            return model.logDeterminant;
        }
    }
}
