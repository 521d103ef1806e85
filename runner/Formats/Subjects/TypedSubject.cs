using System.Text;
using Sidelobe.Core;

namespace Sidelobe.Formats;

/// <summary>
/// A subject as it was typed. The records of a file or definition are kept under its full path, so that every
/// spelling of the path finds them, and no other file of the same name does.
/// </summary>
public sealed record TypedSubject(string Name, IReadOnlyList<string> Arguments, IReadOnlyList<string> Reading)
{
    private const string StandardInput = "-";

    /// <summary>A family outranks a file of its name, which can be written <c>./name</c>.</summary>
    public SubjectKind Kind =>
        IsDefinition(Name) ? SubjectKind.Definition
        : Name == StandardInput || Name.IndexOfAny(['.', '/', '\\']) >= 0 || IsFileWithoutExtension ? SubjectKind.File
        : SubjectKind.Family;

    private bool IsFileWithoutExtension => File.Exists(Name) && !IsFamily(Name);

    private bool HasNoPath => Name == StandardInput || Attachments.Has(Name);

    public string StoredName => Kind == SubjectKind.Family || HasNoPath ? Name : Path.GetFullPath(Name);

    /// <summary>
    /// Reads a subject that is given as one text, such as <c>zadoff-chu N=63 u=25</c> or <c>codes.txt --hex</c>.
    /// </summary>
    /// <param name="text">The subject, its parameters and its reading options.</param>
    /// <param name="option">The option whose value the text is, for messages.</param>
    public static TypedSubject Parse(string text, string option = "--with") => SubjectText.Parse(text, option);

    /// <summary>Reading options that are given once serve each of two files that has none of its own.</summary>
    public static (TypedSubject First, TypedSubject? Second) ShareReading(TypedSubject first, TypedSubject? second) =>
        second is { Kind: SubjectKind.File, Reading.Count: 0 }
            ? (first.Kind == SubjectKind.File ? first : first with { Reading = [] },
                second with { Reading = first.Reading })
            : (first, second);

    public static bool IsDefinition(string name) => name.EndsWith(".toml", StringComparison.OrdinalIgnoreCase);

    internal static bool IsFamily(string name) => FamilyInfo.All.Any(family => family.Name == name);

    /// <summary>The text of a definition, as UTF-8 whatever the file's encoding.</summary>
    public static Input ReadDefinition(string path)
    {
        // The core refuses a definition far smaller than this, and names its limit.
        const int Enough = 16 << 20;
        using var reader = UserFile.OpenText(path);
        var text = new StringBuilder();
        var block = new char[1 << 14];
        while (text.Length < Enough && reader.Read(block) is > 0 and var count)
        {
            text.Append(block, 0, count);
        }

        return new(Encoding.UTF8.GetBytes(text.ToString()));
    }

    public static FamilyInfo Describe(Input definition, string path) =>
        FamilyInfo.FromDefinition(Encoding.UTF8.GetString(definition.Bytes), path);

    /// <summary>Reads the subject's file, if it has one, and adds the content to the inputs.</summary>
    /// <param name="inputs">Receives the set or the definition.</param>
    /// <param name="note">Told what the reader skipped, assumed or rounded.</param>
    /// <param name="eachRow">Whether the rows are taken one by one, and so may differ in length.</param>
    public Subject Load(List<Input> inputs, Action<string> note, bool eachRow = false)
    {
        var kind = Kind;
        if (kind == SubjectKind.Family && Reading.Count > 0 && !IsFamily(Name))
        {
            // Reading options show that a file was meant, and its reader will say that it is missing.
            kind = SubjectKind.File;
        }

        if (kind != SubjectKind.File && Reading is [var option, ..])
        {
            throw new BadInputException($"{option} applies to a file of sequences, and '{Name}' is not one");
        }

        var subject = new Subject(StoredName, [.. Arguments]) { Kind = kind };
        if (kind == SubjectKind.Family)
        {
            return subject;
        }

        if (kind == SubjectKind.File)
        {
            var options = ReadOptions.Parse(Reading);
            var read = eachRow ? SequenceFile.ReadEachRow(Name, options) : SequenceFile.Read(Name, options);
            read.Notes.ToList().ForEach(note);
            using var step = StepWatcher.Begin(() => $"hashing {Name}");
            inputs.Add(read.Data.ToInput());
            read.Data.Describe(subject);
            subject.Reading = [.. options.ToWords()];
            subject.FileHash = HasNoPath ? null : UserFile.Hash(Name);
        }
        else
        {
            inputs.Add(ReadDefinition(Name));
            Describe(inputs[^1], StoredName).Notes.ToList().ForEach(note);
        }

        subject.Content = inputs[^1].Hash;
        return subject;
    }
}
