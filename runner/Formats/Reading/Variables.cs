namespace Sidelobe.Formats.Reading;

/// <summary>One named part of a file.</summary>
/// <param name="Entries">How many numbers it holds; for a part that holds none, zero.</param>
/// <param name="Kind">What it is, such as <c>3 x 27</c> or <c>cell array</c>.</param>
internal sealed record Variable(string Name, double Entries, string Kind, Func<Matrix> Read)
{
    /// <summary>It is a container or lies in one, so a plain array beside it is chosen before it.</summary>
    public bool IsInner { get; init; }

    /// <summary>For a cell array, the element with an index from 0, if there is one.</summary>
    public Func<int, Variable?>? Element { get; init; }

    public static Variable Array(string name, IReadOnlyList<long> shape, Func<Matrix> read) => new(
        name,
        Matrix.CountOf(shape),
        shape.Count == 0 ? "scalar" : string.Join(" x ", shape),
        read);

    public static Variable Other(string name, string kind, Source source) =>
        new(name, 0, kind, () => throw source.Fault($"expected an array of numbers, got this: {kind}"));
}

/// <summary>Chooses the part of a file that holds the set.</summary>
internal static class Variables
{
    /// <summary>The names in a note, and in a message that asks for one of them.</summary>
    private const int Noted = 12, Offered = 100;

    /// <summary>Reads the variable that the options name, or else the only array that is not a scalar.</summary>
    public static Matrix Read(IEnumerable<Variable> found, Source source, string noun = "variable")
    {
        var all = found.Take(FileLimits.Variables + 1).ToList();
        if (all.Count > FileLimits.Variables)
        {
            throw source.Fault($"it has more than the limit of {FileLimits.Variables} {noun}s");
        }

        var chosen = Choose(all, source, noun);
        var declared = new Declared();
        var others = all.FindAll(variable => !ReferenceEquals(variable, chosen));
        foreach (var scalar in others.FindAll(IsDeclaration))
        {
            source.Part = $"{noun} {TerminalText.Quote(scalar.Name)}";
            declared.Set(scalar.Name, scalar.Read().Numbers.Real.At(0), source);
        }

        others.RemoveAll(IsDeclaration);
        if (source.Options.Variable is null && others.Count > 0)
        {
            source.Note($"read the {noun} {TerminalText.Quote(chosen.Name)} and skipped {List(others, Noted)}");
        }

        source.Part = $"{noun} {TerminalText.Quote(chosen.Name)}";
        return chosen.Read().Declaring(declared);
    }

    private static bool IsDeclaration(Variable variable) =>
        variable.Entries == 1 && Declared.KnowsAnywhere(variable.Name);

    private static Variable Choose(List<Variable> all, Source source, string noun)
    {
        if (source.Options.Variable is { } name)
        {
            return Find(all, name)
                ?? throw source.Fault($"there is no {noun} {TerminalText.Quote(name)}; it has {List(all)}");
        }

        return all.FindAll(variable => variable.Entries > 1) switch
        {
            [var only] => only,
            var arrays when arrays.FindAll(variable => !variable.IsInner) is [var only] => only,
            [] when all is [var only] => only,
            [] => throw source.Fault($"no {noun} holds an array of numbers; it has {List(all)}"),
            var several => throw source.Fault($"choose a {noun} with --variable NAME: {List(several)}"),
        };
    }

    /// <summary>A path may have dots or slashes between its names, and end in an element such as <c>{2}</c>.</summary>
    private static Variable? Find(List<Variable> all, string name) =>
        all.Find(variable => variable.Name == name)
        ?? all.Find(variable => variable.Name.Replace('/', '.') == name.TrimStart('/').Replace('/', '.'))
        ?? (name.LastIndexOf('{') is > 0 and var brace && name.Length < 1000 && name.EndsWith('}')
            && int.TryParse(name[(brace + 1)..^1], out var number)
                ? Find(all, name[..brace])?.Element?.Invoke(number - 1)
                : null);

    private static string List(List<Variable> variables, int most = Offered) => variables.Count == 0
        ? "none"
        : TerminalText.List(variables, most, one => $"{TerminalText.Quote(one.Name)} ({one.Kind})");
}
