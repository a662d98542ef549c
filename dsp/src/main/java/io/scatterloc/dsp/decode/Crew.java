package io.scatterloc.dsp.decode;

/**
 * The threads that share a decoder's work. The decoder cuts each step into tasks that touch nothing in common, and the
 * order of every sum is the same for any crew. So its output is the same, bit for bit, with any number of members.
 */
public interface Crew {
    /** The calling thread does every task. */
    Crew ALONE = new Crew() {
        @Override
        public int members() {
            return 1;
        }

        @Override
        public void share(int tasks, Work work) {
            for (int task = 0; task < tasks; task++) {
                work.run(task, 0);
            }
        }
    };

    /** The tasks of one step. */
    interface Work {
        /** No two calls that run at once have the same member, so each member can have scratch space of its own. */
        void run(int task, int member);
    }

    int members();

    /** Runs each task once, in any order, and returns when all are done. One thread calls this, and works as member 0. */
    void share(int tasks, Work work);
}
