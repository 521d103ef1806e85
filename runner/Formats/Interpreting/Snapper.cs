using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Interpreting;

/// <summary>Turns floats into exact exponents, where they match the roots of one alphabet and of no rival.</summary>
internal sealed class Snapper
{
    private const int Sampled = 4096;
    private const int LargestSearched = 1 << 22;

    /// <summary>Each failed attempt at least doubles the alphabet, unless the values are no roots at all.</summary>
    private const int Attempts = 24;

    private readonly Numbers _numbers;
    private readonly Precision _precision;
    private readonly List<double> _turns = [];

    /// <summary>The error of an angle, in turns.</summary>
    private readonly double _blur;

    private Snapper(Numbers numbers, Precision precision)
    {
        (_numbers, _precision) = (numbers, precision);
        _blur = !precision.IsComplex ? 0 : precision.Radius / Math.Max(First.Magnitude, double.Epsilon) / Math.Tau;
    }

    private Complex First => At(0);

    /// <summary>The fit to the given alphabet, which must exist; without one, the only safe fit, or null.</summary>
    public static RootFit? Snap(Matrix matrix, Precision precision, int? alphabet, Source source)
    {
        // Angles that were computed with care tell large alphabets apart, so they are tried first.
        Snapper[] snappers =
            [new(matrix.Numbers, precision with { Phase = 0 }), new(matrix.Numbers, precision)];
        RootFit? fit = null;
        string? doubt = null;
        foreach (var snapper in snappers.Take(precision.Phase > 0 ? 2 : 1))
        {
            (fit, var latest) = snapper.Attempt(alphabet);
            if (fit is { Misfit: null } && (doubt = latest) is null)
            {
                Describe(fit, matrix.Numbers, source);
                return fit;
            }
        }

        if (fit?.Misfit is var (index, value))
        {
            throw source.Fault(
                $"with alphabet {alphabet}, entries are whole exponents or roots of unity of one magnitude, got "
                + (value.Imaginary == 0 ? $"{value.Real}" : $"{value.Real}{value.Imaginary:+0.0######;-0.0######}i"),
                matrix.PlaceOf(index));
        }

        if (doubt is not null && alphabet is not null)
        {
            throw source.Fault(doubt);
        }

        // Any angle fits some huge alphabet, which is not worth a remark.
        if (doubt is not null && fit?.Alphabet <= Sampled)
        {
            source.Note($"not snapped: {doubt}; if you know the alphabet, give --alphabet Q");
        }

        return null;
    }

    /// <summary>The same without a word to the user: null where there is no fit, or any doubt.</summary>
    public static RootFit? TrySnap(Numbers numbers, Precision precision, int? alphabet) =>
        new Snapper(numbers, precision).Attempt(alphabet) is ({ Misfit: null } fit, null) ? fit : null;

    private static void Describe(RootFit fit, Numbers numbers, Source source)
    {
        if (fit.Changes(numbers))
        {
            source.Note($"snapped to exact roots of unity, alphabet {fit.Alphabet}; the largest deviation is "
                + $"{fit.Summary.Deviation:0.0e0} (--no-snap keeps the floats)"
                + (fit.Scale == 1
                    ? ""
                    : $". The common scale {fit.Scale:G6} is dropped, unless a set of another scale is joined"));
        }
    }

    private static double Turn(Complex value) => double.Atan2Pi(value.Imaginary, value.Real) / 2;

    private static IEnumerable<int> PrimeFactors(int number)
    {
        for (var prime = 2; number > 1; prime = prime * prime > number ? number : prime + 1)
        {
            if (number % prime == 0)
            {
                yield return prime;
            }

            while (number % prime == 0)
            {
                number /= prime;
            }
        }
    }

    private Complex At(long index) => new(_numbers.Real.At(index), _numbers.Imaginary?.At(index) ?? 0);

    /// <summary>The fit to the given alphabet or else to the least one, and why a whole fit is unsafe.</summary>
    private (RootFit? Fit, string? Doubt) Attempt(int? alphabet)
    {
        var fit = alphabet is { } q ? new RootFit(q, _precision).Over(_numbers) : Search();
        return (fit, fit is not { Misfit: null } ? null : alphabet is null ? Doubt(fit) : Blurs(fit.Alphabet));
    }

    /// <summary>Finds the least alphabet for a sample, tries it on all, and adds each misfit to the sample.</summary>
    private RootFit? Search()
    {
        var sample = Enumerable.Range(0, (int)Math.Min(Sampled, _numbers.Count)).Select(at => At(at)).Distinct();
        var alphabet = 1;
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            foreach (var value in sample)
            {
                if (Math.Abs(value.Magnitude - First.Magnitude) > 2 * _precision.Radius)
                {
                    return null;
                }

                _turns.Add(Turn(value));
            }

            // Past this, an eighth of all angles would count as roots.
            var largest = _precision.IsComplex ? Math.Min(LargestSearched, 1 / (16 * _blur)) : 2;
            if (NextAlphabet(alphabet + 1, (int)largest) is not { } next)
            {
                return null;
            }

            var fit = new RootFit(alphabet = next, _precision).Over(_numbers);
            if (fit.Misfit is not var (_, misfit))
            {
                return fit.HasOneScale ? fit : null;
            }

            sample = [misfit];
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? NextAlphabet(int least, int greatest)
    {
        var turns = CollectionsMarshal.AsSpan(_turns);
        for (var alphabet = least; alphabet <= greatest; alphabet++)
        {
            var at = 0;
            while (at < turns.Length
                && Math.Abs((turns[at] * alphabet) - Math.Round(turns[at] * alphabet)) <= _blur * alphabet)
            {
                at++;
            }

            if (at == turns.Length)
            {
                return alphabet;
            }

            // The angle that ruled out one alphabet is the likeliest to rule out the next.
            (turns[0], turns[at]) = (turns[at], turns[0]);
        }

        return null;
    }

    private string? Blurs(int alphabet) => 2 * _blur * alphabet < 1
        ? null
        : $"the values are too coarse to tell neighbouring roots of alphabet {alphabet} apart";

    /// <summary>Why the fit may be an accident, or null.</summary>
    private string? Doubt(RootFit fit)
    {
        var q = fit.Alphabet;
        if (_numbers.Type == NumberType.Extended || _numbers.Digits.LostFraction)
        {
            return $"the values fit alphabet {q} as doubles, but the file has digits that doubles lose";
        }

        _turns.AddRange(fit.Letters.Values.Select(Turn));
        if (NextAlphabet(q + 1, (2 * q) - 1) is { } rival)
        {
            return $"at this precision the values fit both alphabet {q} and alphabet {rival}";
        }

        // An arbitrary angle passes for a q-th root with chance 2 q blur. The evidence for q is the number of angles
        // that rule out its best divisor, counting once those that a reflection or a quarter turn maps to each other.
        var evidence = PrimeFactors(q).Min(prime => fit.Letters.Keys
            .Where(exponent => exponent % prime != 0)
            .Select(exponent => Math.Min(4L * exponent % q, q - (4L * exponent % q)))
            .Distinct()
            .Count());

        // Summed over the alphabets up to q, of whose roots 6 / pi^2 are primitive. Only 1, 1, ... has no evidence.
        var chance = evidence == 0 ? 0 : 0.6 * q * Math.Pow(2 * q * _blur, evidence) / (evidence + 1);
        return chance <= Math.Clamp(Math.Sqrt(_blur), 1e-4, 1e-2)
            ? null
            : $"the values fit alphabet {q}, but at this precision that could be chance";
    }
}
