/** Receives from a USRP through UHD's C API. Start at {@link io.scatterloc.usrp.RadioStream}. */
module io.scatterloc.usrp {
    requires com.sun.jna;
    requires org.slf4j;
    requires static org.jspecify;

    exports io.scatterloc.usrp;
}
