import io.scatterloc.cli.Main;
import io.scatterloc.receiver.service.StopSignal;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.asciidoctor.Asciidoctor;
import org.asciidoctor.Attributes;
import org.asciidoctor.Options;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.codegen.docgen.manpage.ManPageGenerator;

/** Writes the man pages and the shells' completion from the commands themselves, under the folder that it is given. */
public final class ShellHelp {
    /** picocli's script works in zsh too, through bashcompinit, which lacks compopt. */
    private static final String ZSH = """
            #compdef scatterloc
            (( $+functions[compopt] )) || compopt() { :; }
            source "${${(%):-%x}:A:h}/../../bash-completion/completions/scatterloc"
            _bash_complete -o default -F _complete_scatterloc
            """;

    private ShellHelp() {}

    public static void main(String[] args) throws IOException {
        Path root = Path.of(args[0]);
        clear(root);
        CommandLine commands = Main.commandLine(new StopSignal());
        write(root.resolve("share/bash-completion/completions/scatterloc"), AutoComplete.bash("scatterloc", commands));
        write(root.resolve("share/zsh/vendor-completions/_scatterloc"), ZSH);

        Path sources = root.resolve("asciidoc");
        if (ManPageGenerator.generateManPage(sources.toFile(), null, new boolean[0], true, commands.getCommandSpec())
                != 0) {
            throw new IOException("picocli could not write the man pages' sources");
        }
        Path pages = Files.createDirectories(root.resolve("share/man/man1"));
        // Without a date, the same sources give the same packages.
        Attributes undated = Attributes.builder().attribute("reproducible", "").build();
        Options options = Options.builder()
                .backend("manpage")
                .standalone(true)
                .toFile(false)
                .attributes(undated)
                .build();
        try (Asciidoctor asciidoctor = Asciidoctor.Factory.create();
                Stream<Path> files = Files.list(sources)) {
            for (Path source : files.toList()) {
                String name = source.getFileName().toString().replace(".adoc", ".1.gz");
                try (OutputStream page = new GZIPOutputStream(Files.newOutputStream(pages.resolve(name)))) {
                    page.write((asciidoctor.convert(Files.readString(source), options) + "\n")
                            .getBytes(StandardCharsets.UTF_8));
                }
            }
        }
    }

    private static void write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
    }

    /** The page of a command that has gone must not be shipped. */
    private static void clear(Path root) throws IOException {
        try (Stream<Path> tree = Files.walk(Files.createDirectories(root))) {
            for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }
}
