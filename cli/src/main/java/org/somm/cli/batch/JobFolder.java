package org.somm.cli.batch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.somm.cli.checkpoint.Fingerprint;
import org.somm.io.InputException;
import org.somm.io.json.Json;
import org.somm.io.text.OutputFiles;
import org.somm.io.text.TextFiles;

/**
 * The files of one job. The stamp is written before a solve and the result last, both atomically,
 * so a result under the right stamp is a finished job whenever the process was killed.
 */
final class JobFolder {
  private static final Set<String> SDPA = Set.of("dat-s", "dat", "sdpa");

  final Job job;
  final Path path;
  final Path result;
  final Path log;
  final Path checkpoint;
  private final Path stampFile;
  private final Path lockFile;

  JobFolder(Path output, Job job) {
    this.job = job;
    path = output.resolve("jobs").resolve(job.name());
    result = path.resolve("result.json");
    log = path.resolve("log.txt");
    checkpoint = path.resolve("checkpoint");
    stampFile = path.resolve(".stamp");
    lockFile = path.resolve(".lock");
  }

  Path solution() {
    return path.resolve(
        SDPA.contains(TextFiles.extension(job.file())) ? "solution.sol" : "solution.json");
  }

  Path matrix() {
    String ending = TextFiles.extension(job.file());
    boolean known = JobList.ENDINGS.getOrDefault("nearcorr", List.of()).contains(ending);
    return path.resolve("nearest." + (known ? ending : "txt"));
  }

  /** Takes the lock, or returns null if another process has it. It ends with this process. */
  @Nullable Closeable lock() throws IOException {
    Files.createDirectories(path);
    FileChannel channel = FileChannel.open(lockFile, CREATE, WRITE);
    boolean held = false;
    try {
      held = tryLock(channel, false);
      return held ? channel : null;
    } finally {
      if (!held) {
        channel.close();
      }
    }
  }

  /** Never ask while holding the lock: closing any channel to the file would release it. */
  boolean isLocked() throws IOException {
    if (!Files.exists(lockFile)) {
      return false;
    }
    try (FileChannel channel = FileChannel.open(lockFile, READ)) {
      return !tryLock(channel, true);
    }
  }

  private boolean tryLock(FileChannel channel, boolean shared) throws IOException {
    try {
      return channel.tryLock(0, Long.MAX_VALUE, shared) != null;
    } catch (IOException e) {
      throw new InputException(
          path, 0, "a batch needs a file system with locks: " + InputException.describe(e));
    }
  }

  /** Returns where the job stands, for any process that does not hold the lock. */
  Row look() throws IOException {
    Row row = read();
    return !row.isFinished() && isLocked() ? Row.of(job, Row.RUNNING) : row;
  }

  /** Returns what the files say. An answer outlives the removal of its input. */
  Row read() throws IOException {
    Stamp stored = storedStamp();
    if (stored == null) {
      return Row.of(job, Row.PENDING);
    }
    Row row = Row.read(job, result);
    Stamp stamp = Stamp.of(job);
    if (row.isFinished() && !stamp.isReadable() && !job.inputs().stream().allMatch(Files::exists)) {
      stamp = stamp.withInputsOf(stored);
    }
    // The second look finds out a run with other options that has begun meanwhile.
    return stamp.equals(stored) && stored.equals(storedStamp()) ? row : Row.of(job, Row.STALE);
  }

  private @Nullable Stamp storedStamp() throws IOException {
    return Files.exists(stampFile) ? Stamp.parse(Files.readString(stampFile, ISO_8859_1)) : null;
  }

  /** Clears the way for a solve. The caller holds the lock. */
  void prepare() throws IOException {
    for (Path unfinished : list(".somm-*.tmp")) {
      Files.delete(unfinished);
    }
    Stamp stamp = Stamp.of(job);
    Stamp stored = storedStamp();
    if (stamp.equals(stored)) {
      Files.deleteIfExists(result);
      return;
    }
    setAside(stored == null ? "" : stored.line(), stored != null && stamp.continues(stored));
    OutputFiles.write(stampFile, out -> out.write(stamp.line().getBytes(ISO_8859_1)));
  }

  /** Keeps what other inputs or options left. The result goes first, lest it lack its solution. */
  private void setAside(String stamp, boolean resumes) throws IOException {
    Path earlier =
        path.resolve("earlier-" + new Fingerprint().text(stamp).finish().substring(0, 8));
    List<Path> files = list("result.json");
    files.addAll(list("{solution.*,nearest.*,report.html,log.txt}"));
    if (!resumes) {
      files.addAll(list("checkpoint"));
    }
    for (Path file : files) {
      Files.createDirectories(earlier);
      Files.move(file, earlier.resolve(file.getFileName()), StandardCopyOption.ATOMIC_MOVE);
    }
  }

  private List<Path> list(String glob) throws IOException {
    List<Path> files = new ArrayList<>();
    try (DirectoryStream<Path> found = Files.newDirectoryStream(path, glob)) {
      found.forEach(files::add);
    }
    return files;
  }

  /** Writes the result of a job that the solver gave none for. The caller holds the lock. */
  void fail(String message) throws IOException {
    OutputFiles.write(
        result,
        out -> {
          try (JsonGenerator json = Json.generator(out)) {
            json.writeStartObject();
            json.writeStringField("format", "somm-result/1");
            json.writeStringField("status", Row.FAILED);
            json.writeStringField("message", message);
            json.writeEndObject();
            json.writeRaw('\n');
          }
        });
  }
}
