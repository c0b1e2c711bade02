package org.somm.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.somm.io.ProblemFiles;

class ModelGeneratorTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "chain --masses 1, 5",
    "chain --masses 5 --unstable, 65",
    "buckling --levels 5 --across 3, 60",
    "steering --states 4 --steps 3, 54"
  })
  void theSeedDecidesTheFile(String arguments, int variables) throws IOException {
    Path file = folder.resolve("first.json");
    assertThat(generate(arguments, "first.json").expect(0)).contains(variables + " variables");
    generate(arguments + " --seed 1", "same.json").expect(0);
    generate(arguments + " --seed 2", "other.json").expect(0);

    assertThat(ProblemFiles.read(file).problem().variables()).isEqualTo(variables);
    assertThat(Files.readString(file))
        .isEqualTo(Files.readString(folder.resolve("same.json")))
        .isNotEqualTo(Files.readString(folder.resolve("other.json")));
  }

  @ParameterizedTest
  @CsvSource({
    "chain --masses 0, at least 1 mass",
    "chain --masses 2000000000, of memory",
    "buckling --levels 5 --across 1, at least 2 levels of 2 nodes",
    "buckling --levels 100000 --across 100000, of memory",
    "steering --states 4 --steps 0, at least 1 state and 1 step"
  })
  void refusesBadSizes(String arguments, String cause) {
    generate(arguments, "refused.json").refuses(cause);
    assertThat(folder).isEmptyDirectory();
  }

  private Outcome generate(String arguments, String name) {
    Stream<String> words = Stream.of(("generate " + arguments).split(" "));
    return Outcome.of(Stream.concat(words, Stream.of(folder.resolve(name))).toArray());
  }
}
