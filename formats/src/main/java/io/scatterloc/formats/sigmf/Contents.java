package io.scatterloc.formats.sigmf;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The recordings that a capture consists of, whatever form it came in.
 *
 * @param metadata reads that of one recording, so that a collection's unused recordings need not exist
 */
record Contents(Form form, Storage storage, int recordings, IntFunction<Fields> metadata) {
    enum Form {
        INTERLEAVED,
        COLLECTION,
        RAW
    }

    static Contents of(CaptureFiles files, Collection<String> warnings) {
        String sampleType = files.sampleType();
        if (sampleType != null) {
            List<Fields> streams = RawFiles.describe(files.paths(), sampleType, warnings);
            return new Contents(Form.RAW, Storage.DISK, streams.size(), streams::get);
        }
        Path file = SigmfPaths.describing(files.first());
        Storage storage = SigmfPaths.isMetadata(file) ? Storage.DISK : Storage.archive(file);
        Fields top = storage.metadata(SigmfPaths.isMetadata(file) ? file : storage.describing());
        // The content decides, since tools have saved collections under the name .sigmf-meta.
        if (top.has("global") || !(top.has("collection") || file.toString().endsWith(SigmfPaths.COLLECTION))) {
            return new Contents(Form.INTERLEAVED, storage, 1, index -> top);
        }
        List<Path> streams = SigmfCollection.streams(top);
        return new Contents(Form.COLLECTION, storage, streams.size(), index -> storage.metadata(streams.get(index)));
    }
}
