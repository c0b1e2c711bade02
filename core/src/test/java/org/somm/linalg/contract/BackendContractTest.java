package org.somm.linalg.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.somm.linalg.dense.Backend;
import org.somm.linalg.dense.Backends;
import org.somm.linalg.dense.Entrywise;
import org.somm.linalg.dense.Matrix;
import org.somm.linalg.dense.MatrixFamily;

class BackendContractTest {
  @TestFactory
  Stream<DynamicTest> theJavaBackEndKeepsTheContract() {
    Backend backend = Backends.open("java", 1);
    return Stream.concat(BackendContract.checks().stream(), BackendContract.checksAt(101).stream())
        .map(check -> dynamicTest(check.name(), () -> check.run(backend)));
  }

  @Test
  void namesAreUnique() {
    assertThat(BackendContract.checks()).extracting(Check::name).doesNotHaveDuplicates();
  }

  /** Each operation in turn returns one entry that is wrong in the ninth decimal. */
  @ParameterizedTest
  @CsvSource({
    "copy,1",
    "multiply,6",
    "gram,4",
    "multiplyEntries,1",
    "cholesky,0",
    "solveTriangular,3",
    "solveCholesky,1",
    "invertCholesky,0",
    "eigen,0",
    "eigen,1",
    "eigenvalues,1",
    "eigenAbove,2",
    "eigenAbove,3"
  })
  void aSlightlyWrongResultFails(String operation, int output) {
    Backend wrong =
        faulty(
            operation,
            (arguments, result) -> {
              if (arguments[output] instanceof double[] values && values.length > 1) {
                values[0] += 1e-9;
              } else if (arguments[output] instanceof Matrix matrix
                  && matrix.rows() * matrix.columns() > 0) {
                nudge(matrix);
              }
              return result;
            });
    assertThat(firstFailure(wrong, operation)).contains(" at (");
  }

  @ParameterizedTest
  @CsvSource({"multiply,6", "gram,4", "invertCholesky,0", "eigen,0", "eigenAbove,3"})
  void soDoesOneAtALargeOrder(String operation, int output) {
    Backend wrong =
        faulty(
            operation,
            (arguments, result) -> {
              nudge((Matrix) arguments[output]);
              return result;
            });
    assertThat(
            BackendContract.checksAt(101).stream().flatMap(check -> check.failure(wrong).stream()))
        .singleElement()
        .asString()
        .contains(" at (");
  }

  @ParameterizedTest
  @CsvSource({"combine,2", "copyColumns,3", "unpack,3", "pack,3", "weighPairs,1", "rotate,4"})
  void soDoesASlightlyWrongPass(String operation, int output) {
    Entrywise right = Backends.open("java", 1).entrywise();
    Object passes =
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Entrywise.class},
            (proxy, method, arguments) -> {
              Object result = method.invoke(right, arguments);
              if (method.getName().equals(operation) && ((Matrix) arguments[output]).size() > 0) {
                nudge((Matrix) arguments[output]);
              }
              return result;
            });
    assertThat(firstFailure(faulty("entrywise", (arguments, result) -> passes), operation))
        .contains(" at (");
  }

  @Test
  void aCholeskyThatNeverRefusesFails() {
    assertThat(firstFailure(faulty("cholesky", (arguments, result) -> true), "cholesky"))
        .contains("zero fails");
  }

  @Test
  void aFamilyThatDoesNothingFails() {
    Object idle =
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {MatrixFamily.class},
            (proxy, method, arguments) -> null);
    assertThat(firstFailure(faulty("family", (arguments, result) -> idle), "family"))
        .contains("NaN");
  }

  private static void nudge(Matrix matrix) {
    try {
      matrix.modify()[0] += 1e-9;
    } catch (IllegalArgumentException singlePrecision) {
      // It has no host access, and no ninth decimal.
    }
  }

  private static String firstFailure(Backend backend, String operation) {
    return BackendContract.checks().stream()
        .filter(check -> check.name().startsWith(operation + ":"))
        .flatMap(check -> check.failure(backend).stream())
        .findFirst()
        .orElse("every check passed");
  }

  private interface Fault {
    Object after(Object[] arguments, Object result);
  }

  private static Backend faulty(String operation, Fault fault) {
    Backend right = Backends.open("java", 1);
    return (Backend)
        Proxy.newProxyInstance(
            Backend.class.getClassLoader(),
            new Class<?>[] {Backend.class},
            (proxy, method, arguments) -> {
              try {
                Object result = method.invoke(right, arguments);
                return method.getName().equals(operation) ? fault.after(arguments, result) : result;
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }
}
