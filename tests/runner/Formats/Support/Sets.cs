using System.Text;
using Sidelobe.Core;

namespace Sidelobe.Formats.Tests;

/// <summary>Short ways to read a set and to compare two.</summary>
internal static class Sets
{
    public static string Case(string name) => Repository.Case(name);

    public static ReadOptions Options(string words) =>
        ReadOptions.Parse(words.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    public static ReadResult Read(string text, string options = "") => Read(Encoding.UTF8.GetBytes(text), options);

    public static ReadResult Read(byte[] bytes, string options = "", string name = "input") =>
        SequenceFile.Read(new MemoryStream(bytes), name, Options(options));

    public static string Refusal(string text, string options = "") =>
        Assert.Throws<BadInputException>(() => Read(text, options)).Message;

    /// <summary>The set as <c>3: 0 1; 2 2</c> for exponents, or as <c>1 -2; 0 1+1j</c> for values.</summary>
    public static string Show(this SequenceData data)
    {
        using var text = new MemoryStream();
        SequenceFile.WriteText(text, data);
        var rows = Encoding.UTF8.GetString(text.ToArray()).Split('\n').Where(line => line is [not '#', ..]);
        return (data.Alphabet is { } alphabet ? $"{alphabet}: " : "") + string.Join("; ", rows);
    }

    public static void AssertSame(SequenceData expected, SequenceData actual) =>
        Assert.Equal(expected.ToInput().Hash, actual.ToInput().Hash);

    public static T[][] Rows<T>(int size, int length, Func<int, int, T> entry) =>
        [.. Enumerable.Range(0, size).Select(n => Enumerable.Range(0, length).Select(t => entry(n, t)).ToArray())];
}
