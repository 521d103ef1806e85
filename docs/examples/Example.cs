using Sidelobe.Core;

// The quadratic character of GF(11) has a Gauss sum of magnitude sqrt(11).
var field = new FiniteField(11);
Console.WriteLine($"Gauss sum: {field.GaussSum(j: 5, a: 1)}");

// (1 - w)^6 is near 1e-15 for w = exp(2 pi i / 2000), and it is not zero.
var tiny = (1 - CyclotomicInteger.Root(2000, 1)).Power(6);
Console.WriteLine($"zero: {tiny.IsZero}, magnitude {tiny.Magnitude}");

// A Boolean function from its table, and the Reed-Muller code that holds it.
int[] table = [0, 0, 0, 1, 0, 0, 1, 0];
var code = new LinearCode(radix: 2, variables: 3, modulus: 2, degree: 2);
Console.WriteLine($"{MultivariableFunction.FromTable(2, 2, table)} in RM(2, 3): {code.Contains(table)}");

// Decide a claim about your own sequence.
var record = Verifier.Verify(SequenceData.FromExponents(2, [table]), "aperiodic-peak(L) <= 2");
Console.WriteLine($"{record.Verdict} by {record.Evidence}, peak {record.Peak}");
