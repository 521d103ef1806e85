using System.Text.Json;
using System.Text.RegularExpressions;
using Sidelobe.Formats.Reading;
using Sidelobe.Formats.Text;

namespace Sidelobe.Formats.Json;

/// <summary>JSON: what <c>generate --json</c> prints, a bare array, or an array under any path of keys.</summary>
internal sealed partial class JsonReader(Source source)
{
    private const string Exponents = "exponents", Values = "values", Amplitudes = "amplitudes";

    private readonly List<Variable> _found = [];
    private readonly Declared _declared = new();
    private readonly List<(string Folder, string Key, double Value)> _radii = [];
    private readonly string? _wanted = source.Options.Variable;
    private bool _hasCandidate;

    public static bool Recognises(Source source) => TextEncoding.IsText(source)
        && (source.HasExtension(".json") || source.Options.Sparse || Start().IsMatch(TextEncoding.Head(source)));

    public static Matrix Read(Source source)
    {
        var reader = new JsonReader(source);
        try
        {
            var json = new JsonCursor(TextEncoding.Open(source), source);
            reader.Walk(ref json, json.Next(), "");
            json.End();
        }
        catch (JsonException error)
        {
            throw source.Fault(
                $"not valid JSON: {error.Message.Split(" LineNumber:")[0].Split(" Change the")[0]}",
                $"line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}");
        }

        return reader.Choose();
    }

    /// <summary>Passes over the rest of a value, and counts the numbers in it.</summary>
    private static long Skip(ref JsonCursor json, int depth)
    {
        var numbers = json.Reader.TokenType == JsonTokenType.Number ? 1L : 0;
        while (json.Reader.CurrentDepth > depth
            || json.Reader.TokenType is JsonTokenType.StartArray or JsonTokenType.StartObject)
        {
            numbers += json.Next() == JsonTokenType.Number ? 1 : 0;
        }

        return numbers;
    }

    private static bool IsComplexEntry(Utf8JsonReader ahead) =>
        ahead.Read() && ahead.TokenType == JsonTokenType.PropertyName
        && Words.Text(ahead.ValueSpan) is "re" or "im" or "real" or "imag";

    private Matrix Choose()
    {
        var own = _found.FindAll(variable =>
            variable.Name == (_wanted ?? variable.Name) && variable.Name is Exponents or Values);
        var factors = own is [{ Name: Exponents }] ? _found.Find(variable => variable.Name == Amplitudes) : null;
        _found.RemoveAll(variable => variable == factors);
        if (own is [var chosen] && _found.Count(variable => variable.Entries > 0) > 1 && _wanted is null)
        {
            source.Note($"read the key '{chosen.Name}' and skipped the other arrays");
        }

        var matrix = own is [var only] ? only.Read()
            : _found is [{ Name: "" } root] && _wanted is null ? root.Read()
            : Variables.Read(_found, source, "key");
        (matrix.Declared.Alphabet, matrix.Declared.CodeSize) = (_declared.Alphabet, _declared.CodeSize);
        if (own is [{ Name: var key }])
        {
            (matrix.Declared.By, matrix.Declared.Values) = (Orientation.Rows, key == Values);
            matrix.Declared.Radius = _declared.Radius;
            if (key == Exponents && (_declared.Alphabet ?? source.Options.Alphabet) is null)
            {
                throw source.Fault("exponents need an alphabet: add the key \"alphabet\", or give --alphabet Q");
            }
        }

        matrix.Amplitudes = factors is null ? null : AmplitudesOf(matrix, factors.Read());
        return matrix;
    }

    private Reals AmplitudesOf(Matrix exponents, Matrix amplitudes)
    {
        var isAlike = (amplitudes.Pages, amplitudes.Rows, amplitudes.Columns)
            == (exponents.Pages, exponents.Rows, exponents.Columns)
            && (amplitudes.RowLengths ?? []).SequenceEqual(exponents.RowLengths ?? []);
        return isAlike && !source.Options.Pairs && source.Options.Phases is null
            && amplitudes.Numbers is { AreWhole: true, Imaginary: null }
            && exponents.Numbers is { AreWhole: true, Imaginary: null }
            ? amplitudes.Numbers.Real
            : throw source.Fault("there must be one whole amplitude for each whole exponent", $"key '{Amplitudes}'");
    }

    /// <summary>The amplitudes are read whenever the exponents may be.</summary>
    private bool IsAmplitudes(string path) => path == Amplitudes && _wanted is null or Exponents;

    private void Walk(ref JsonCursor json, JsonTokenType token, string path)
    {
        var depth = json.Reader.CurrentDepth;
        var isOnPath = _wanted is null || path == "" || IsAmplitudes(path)
            || $"{_wanted}/".StartsWith($"{path}/", StringComparison.Ordinal);
        if (token == JsonTokenType.StartObject && isOnPath)
        {
            while (json.Next() == JsonTokenType.PropertyName)
            {
                var key = json.Reader.ValueIsEscaped ? Unescaped(ref json) : Words.Text(json.Reader.ValueSpan);
                var next = json.Next();
                if (next == JsonTokenType.Number && Declared.IsRadius(key) && json.Reader.TryGetDouble(out var radius))
                {
                    _radii.Add((path == "" ? "" : $"{path}/", key, radius));
                }

                Walk(ref json, next, path == "" ? key : $"{path}/{key}");
            }
        }
        else if (token == JsonTokenType.StartArray && isOnPath)
        {
            WalkArray(ref json, path);
        }
        else if (depth == 1 && Declared.Knows(path)
            && token is not (JsonTokenType.StartArray or JsonTokenType.StartObject))
        {
            var isNumber = Numeral.TryParse(json.Reader.ValueSpan, (byte)'.', out var number) && !number.IsComplex;
            if (token != JsonTokenType.Null)
            {
                _declared.Set(path, isNumber ? number.Real.Value : throw source.Fault(
                    Words.Explain(Words.Text(json.Reader.ValueSpan)), $"key '{path}'"), source);
            }
        }
        else if (Skip(ref json, depth) is > 1 and var count)
        {
            Unread(path, count);
        }
    }

    private void WalkArray(ref JsonCursor json, string path)
    {
        var (depth, token) = (json.Reader.CurrentDepth, json.Next());
        if ((token == JsonTokenType.StartObject && !IsComplexEntry(json.Reader))
            || (_wanted is not null && path != _wanted && !IsAmplitudes(path)))
        {
            for (var index = 0L; token != JsonTokenType.EndArray; index++, token = json.Next())
            {
                Walk(ref json, token, path == "" ? $"{index}" : $"{path}/{index}");
            }
        }
        else if (_hasCandidate && path is not (Exponents or Values or Amplitudes))
        {
            Unread(path, Skip(ref json, depth));
        }
        else if (source.Options.Sparse)
        {
            var matrix = SparseLists.Read(ref json, token, source);
            Add(new Variable(path, matrix.Numbers.Count, "positions", () => matrix));
        }
        else
        {
            var array = new JsonArray(path == Values && !source.Options.Pairs, source).Read(ref json, token);
            Add(new Variable(
                path, array.Entries, $"{array.Entries} numbers", () => WithRadius(array.ToMatrix(), path)));
        }
    }

    /// <summary>An array that is known only to within a radius must not pass for exact, wherever it lies.</summary>
    private Matrix WithRadius(Matrix matrix, string path)
    {
        foreach (var (folder, key, radius) in _radii)
        {
            var isWithin = path.StartsWith(folder, StringComparison.Ordinal);
            if (isWithin && (Declared.KnowsAnywhere(key) || path == folder + Values))
            {
                matrix.Declared.Set(key, radius, source);
            }
        }

        return matrix;
    }

    private string Unescaped(ref JsonCursor json)
    {
        try
        {
            return json.Reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw source.Fault($"the key {TerminalText.Quote(json.Reader.ValueSpan)} is not valid Unicode");
        }
    }

    /// <summary>Lists an array that will not be chosen without --variable, and so need not be held.</summary>
    private void Unread(string path, long count)
    {
        if (count > 1)
        {
            _found.Add(Variable.Other(path, $"{count} numbers", source) with { Entries = count });
            CheckCount();
        }
    }

    private void Add(Variable variable)
    {
        if (_found.Exists(other => other.Name == variable.Name))
        {
            throw source.Fault($"the key {TerminalText.Quote(variable.Name)} appears twice");
        }

        _hasCandidate |= variable.Entries > 1 || _found.Count > 100;
        _found.Add(variable);
    }

    private void CheckCount()
    {
        if (_found.Count > FileLimits.Variables)
        {
            throw source.Fault($"it has more than the limit of {FileLimits.Variables} arrays");
        }
    }

    /// <summary>An object, a list of objects or strings, or lists three deep with commas in them.</summary>
    [GeneratedRegex("""^\s*(```\w*\s+)?(?>//[^\r\n]*\s+)*(\{\s*"|\[\s*[{"]|\[\s*\[\s*\[\s*[-\d.eE+]+\s*,)""")]
    private static partial Regex Start();
}
