using Sidelobe.Formats.Grids;
using Sidelobe.Formats.Json;
using Sidelobe.Formats.Reading;
using Sidelobe.Formats.Text;

namespace Sidelobe.Formats.Sources;

/// <summary>C and C++ files, Python modules and MATLAB scripts, as containers of the tables written in them.</summary>
internal static class SourceReader
{
    public static bool Recognises(Source source) => TextEncoding.IsText(source) && LanguageOf(source) is not null;

    public static Matrix Read(Source source)
    {
        var (language, text) = (LanguageOf(source)!.Value, Load(source));
        if (language == Language.C)
        {
            Preprocessor.BlankDeadBranches(text);
        }

        var (lexer, declared) = (new Lexer(text, language, text.Length), new Declared());
        lexer.OnComment = (comment, at) =>
            _ = comment.Length < 40 && Directives.Apply(comment, declared, source, $"line {lexer.Line(at)}");
        var found = new Assignments(lexer);
        lexer.OnComment = null;
        if (lexer.OpenComment is { } open)
        {
            throw source.Fault("the block comment is never closed", $"line {lexer.Line(open)}");
        }

        if (found.All.Count > FileLimits.Variables)
        {
            throw source.Fault($"it has more than the limit of {FileLimits.Variables} assignments");
        }

        // Rows of numbers that belong to no variable must not be passed over, and entries that are parted in no
        // language's way were typed by hand: in both cases the file is text.
        var scope = new Scope(lexer, found.All);
        var bindings = found.HasBareNumbers ? [] : scope.Bindings().ToList();
        var isTyped = language != Language.C && source.Options is { Packing: null, Variable: null }
            && bindings is [{ Fault.IsAtEntry: true }];
        if (found.HasBareNumbers || isTyped || (bindings.Count == 0 && Languages.OfExtension(source) is null))
        {
            using var plain = new MemoryStream(text);
            return source.Options.Variable is not null ? ColumnReader.Read(source, plain)
                : source.Options.Base64 ? Base64Reader.Read(source, plain)
                : PlainReader.Read(source, plain);
        }

        return new TableChooser(source, lexer, scope).Read(bindings, found.Branches).Declaring(declared);
    }

    /// <summary>JSON is a literal of Python too, and only that reader knows strings of packed bits.</summary>
    private static Language? LanguageOf(Source source) => Languages.OfExtension(source)
        ?? (!JsonReader.Recognises(source) ? Languages.OfContent(source)
            : source.Options.Packing is null ? null
            : Language.Python);

    /// <summary>The whole text as plain UTF-8, with line feeds for line ends.</summary>
    private static byte[] Load(Source source)
    {
        using var whole = new MemoryStream();
        for (var lines = new Lines(TextEncoding.Open(source), source); lines.TryRead(out var line);)
        {
            whole.Write(TextEncoding.Plain(line));
            whole.WriteByte((byte)'\n');
            if (whole.Length > FileLimits.SourceBytes)
            {
                throw source.Fault($"a source file has at most {FileLimits.SourceBytes} bytes: save the array as .npy");
            }
        }

        return whole.ToArray();
    }
}
