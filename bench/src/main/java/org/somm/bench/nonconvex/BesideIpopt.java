package org.somm.bench.nonconvex;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.somm.bench.process.IpoptProcess;
import org.somm.bench.suite.Instance;
import org.somm.bench.suite.Reference;
import org.somm.bench.targets.Figure;

/** somm's and Ipopt's answers to one problem. */
record BesideIpopt(Attempt somm, IpoptProcess.Run ipopt) {
  /** Returns Ipopt's run as the table beside the problem records it. */
  static IpoptProcess.Run recorded(Instance instance) throws IOException {
    double iterations = Reference.of(instance.file(), "ipopt_iterations").objective();
    double objective = instance.reference().objective();
    return Double.isNaN(iterations + objective)
        ? IpoptProcess.Run.failed("no record")
        : new IpoptProcess.Run("", objective, (int) iterations);
  }

  /** Sums up, and names where Ipopt's figures come from. */
  static List<Figure> figures(List<BesideIpopt> all, String source) {
    List<BesideIpopt> both =
        all.stream().filter(pair -> pair.somm.isOptimal() && pair.ipopt.solved()).toList();
    double mean =
        both.stream().mapToDouble(pair -> Math.log(pair.stepRatio())).average().orElse(Double.NaN);
    List<Attempt> attempts = all.stream().map(BesideIpopt::somm).toList();
    String what = "steps over Ipopt's, geometric mean on the " + both.size() + " that both solve";
    return List.of(
        Scores.count("optimal", attempts, Attempt::isOptimal, 290)
            .note("Ipopt solves %d", all.stream().filter(pair -> pair.ipopt.solved()).count())
            .note(
                "of the optimal objectives, %d are worse than Ipopt's and %d better",
                both.stream().filter(pair -> pair.shortfall() > Scores.MATCH).count(),
                both.stream().filter(pair -> pair.shortfall() < -Scores.MATCH).count()),
        Figure.atMost(what, Math.exp(mean), 1).note("%s", source));
  }

  String remark() {
    return ipopt.solved()
        ? String.format(
            Locale.ROOT, "Ipopt: %.9g in %d steps", ipopt.objective(), ipopt.iterations())
        : "Ipopt: " + ipopt.failure();
  }

  private double stepRatio() {
    return (double) Math.max(1, somm.steps()) / Math.max(1, ipopt.iterations());
  }

  private double shortfall() {
    return somm.subject().shortfall(somm.objective(), ipopt.objective())
        / (1 + Math.abs(ipopt.objective()));
  }
}
