using System.Numerics;
using Sidelobe.Core;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Interpreting;

/// <summary>Takes a table of numbers as a set: of exponents, of exact values, or of floats.</summary>
internal sealed class Interpreter(Matrix matrix, Source source, double? angleError)
{
    /// <summary>Entries handed to the core at a time, whatever the length of a sequence.</summary>
    private const int Run = 2048;

    private readonly ReadOptions _options = source.Options;
    private readonly long _total = matrix.Numbers.Count;
    private Numbers _numbers = matrix.Numbers;
    private Snap? _snap;

    private int Runs => (int)((_total + Run - 1) / Run);

    public static SequenceData ToSet(Matrix matrix, Source source)
    {
        if (source.Options.Pairs)
        {
            Arrangement.PairColumns(matrix, source);
        }

        double? angleError = source.Options.Phases is { } unit ? Phases.ToValues(matrix, unit, source) : null;
        return new Interpreter(matrix, source, angleError).Interpret();
    }

    private SequenceData Interpret()
    {
        var alphabet = Alphabet();
        var direction = Direction(alphabet);
        var (size, length) = Arrangement.Shape(matrix, direction, source);
        var lengths = matrix.RowLengths;
        var runs = Entries(alphabet, lengths?.Max() ?? length);
        var codeSize = lengths is not null ? null
            : matrix.Pages > 1 ? (int)(size / matrix.Pages)
            : matrix.Declared.CodeSize;
        try
        {
            var set = runs.Reshape((int)size, (int)length, codeSize, Arrangement.Depth(matrix, direction));
            set = lengths is null ? set : set.WithLengths(lengths.Select(entries => (int)entries));
            set = _snap is null ? set : set.WithSnap(_snap);
            return Arrangement.Labels(matrix, direction, lengths?.Count ?? size, source) is { } labels
                ? set.WithLabels(labels)
                : set;
        }
        catch (BadInputException error)
        {
            throw source.Fault(error.Message);
        }
    }

    private int? Alphabet() => (_options.Alphabet, matrix.Declared.Alphabet) switch
    {
        (int given, int declared) when given != declared =>
            throw source.Fault($"the file says alphabet {declared}, but --alphabet is {given}"),
        (_, int declared) when _options.Values && AreBare() =>
            throw source.Fault($"the file says its entries are exponents of alphabet {declared}: leave out --values"),
        (null, _) when _options.NoSnap && !_numbers.AreWhole => null,
        var (given, declared) => given ?? declared,
    };

    /// <summary>Where both the meaning and the direction are open, one message asks for both.</summary>
    private Orientation Direction(int? alphabet)
    {
        var open = alphabet is null && !_options.Values && !matrix.Declared.Values && AreBare();
        const string Choice = "give --alphabet Q if they are exponents of a Q-th root of unity, or --values";
        Orientation direction;
        try
        {
            direction = Arrangement.Direction(matrix, source);
        }
        catch (BadInputException error) when (open)
        {
            throw new BadInputException($"{error.Message}. The entries are ambiguous too: {Choice}");
        }

        return open
            ? throw source.Fault($"non-negative integers (here up to {_numbers.Largest():F0}) are ambiguous: {Choice}")
            : direction;
    }

    private bool AreBare() => _numbers is { AreWhole: true, Imaginary: null } && _numbers.Real.Survey.Least >= 0;

    /// <summary>The entries as lazy runs over <see cref="_numbers"/>, in their stored order.</summary>
    private SequenceData Entries(int? alphabet, long length)
    {
        if (matrix.Declared.Radius is { } declared && alphabet is null && _options.Precision is null)
        {
            return Floats(declared);
        }

        if (alphabet is { } q && _numbers is { AreWhole: true, Imaginary: null } && !matrix.Declared.Values)
        {
            return WrittenExponents(q);
        }

        if (alphabet is null && _numbers.AreWhole && angleError is null or 0)
        {
            return _numbers.AreSigns ? Signs() : Integers();
        }

        var precision = angleError is { } error
            ? Precision.Of(_numbers, length, _options.Precision is null ? null : 0) with { Rounding = error }
            : Precision.Of(_numbers, length, _options.Precision);
        if (_numbers.Type == NumberType.Centred && alphabet is not null && _options.Precision is null)
        {
            precision = precision with { Rounding = 0.5 };
        }

        if (!_options.NoSnap && AmplitudeFit.Snap(_numbers, precision, alphabet, source) is { } weighted)
        {
            (_snap, _numbers, matrix.Amplitudes) = (weighted.Summary, weighted.Exponents, weighted.Amplitudes);
            return Exponents(weighted.Alphabet);
        }

        if (!_options.NoSnap && Snapper.Snap(matrix, precision, alphabet, source) is { } snapped)
        {
            _snap = snapped.Changes(_numbers) ? snapped.Summary : null;
            _numbers = snapped.Exponents;
            return Exponents(snapped.Alphabet);
        }

        source.Note($"the values stay floats, each taken to be right within {precision.StatedRadius:0.##e0} "
            + "(--precision changes that)");
        var single = 1e-6 * precision.Largest;
        if (_options is { NoSnap: false, Precision: null } && precision.IsComplex && precision.Radius < single / 10
            && _numbers.Widest == Storage.Single
            && Snapper.TrySnap(_numbers, Precision.Of(_numbers, length, single), null) is { } fit)
        {
            source.Note($"if they were computed in single precision, --precision {single:0.#e0} snaps them to alphabet "
                + fit.Alphabet);
        }

        return Floats(precision.StatedRadius);
    }

    private SequenceData WrittenExponents(int alphabet)
    {
        if (_numbers.Real.Survey is { Least: >= 0, Greatest: var greatest } && greatest < alphabet)
        {
            return Exponents(alphabet);
        }

        if (_options.Reduce)
        {
            var (reduced, buffer) = (new Numbers(), new long[Run]);
            for (var run = 0; run < Runs; run++)
            {
                foreach (var exponent in Load(_numbers.Real, run, buffer))
                {
                    reduced.Add(((exponent % alphabet) + alphabet) % alphabet);
                }
            }

            _numbers = reduced;
            return Exponents(alphabet);
        }

        // As exponents of alphabet 2, 1 and -1 would be the same letter, so they can only be meant as values.
        if (alphabet == 2 && _numbers.AreSigns && matrix.Amplitudes is null)
        {
            return Signs();
        }

        var (index, stray) = Find(value => value < 0 || value >= alphabet)!.Value;
        throw source.Fault(
            $"an exponent of alphabet {alphabet} is 0 to {alphabet - 1}, got {stray}; give --reduce to take exponents "
            + $"modulo {alphabet}, or no alphabet if these are values"
            + (alphabet <= 10 && stray >= 10 ? "; if each digit is an entry, give --digits" : ""),
            matrix.PlaceOf(index));
    }

    private (long Index, long Value)? Find(Predicate<long> match)
    {
        var buffer = new long[Run];
        for (var run = 0; run < Runs; run++)
        {
            if (Array.FindIndex(buffer, 0, Load(_numbers.Real, run, buffer).Length, match) is >= 0 and var at)
            {
                return (((long)run * Run) + at, buffer[at]);
            }
        }

        return null;
    }

    private SequenceData Exponents(int alphabet) => matrix.Amplitudes is { } factors
        ? SequenceData.FromAmplitudes(alphabet, Runs, Run, (run, exponents, amplitudes) =>
        {
            Load(_numbers.Real, run, exponents);
            Load(factors, run, amplitudes);
        })
        : SequenceData.FromExponents(alphabet, Runs, Run, (run, buffer) => Load(_numbers.Real, run, buffer));

    private SequenceData Signs() => SequenceData.FromExponents(
        2, Runs, Run, (run, buffer) => Spans.SignsToExponents(Load(_numbers.Real, run, buffer)));

    private SequenceData Integers() => _numbers.Imaginary is null
        ? SequenceData.FromIntegers(Runs, Run, (run, buffer) => Load(_numbers.Real, run, buffer))
        : SequenceData.FromGaussians(Runs, Run, (run, real, imaginary) =>
        {
            Load(_numbers.Real, run, real);
            Load(_numbers.Imaginary, run, imaginary);
        });

    private SequenceData Floats(double radius)
    {
        double[] real = new double[Run], imaginary = new double[Run];
        return SequenceData.FromFloats(radius, Runs, Run, (run, buffer) =>
        {
            Load(_numbers.Real, run, real);
            if (_numbers.Imaginary is not null)
            {
                Load(_numbers.Imaginary, run, imaginary);
            }

            Spans.Interleave(real, imaginary, buffer);
        });
    }

    private Span<T> Load<T>(Reals numbers, int run, T[] buffer)
        where T : unmanaged, INumber<T>
    {
        var target = buffer.AsSpan(0, (int)Math.Min(Run, _total - ((long)run * Run)));
        numbers.Load((long)run * Run, target);
        return target;
    }
}
