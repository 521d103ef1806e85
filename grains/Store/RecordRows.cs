using System.Globalization;
using System.Text.Json;
using Sidelobe.Contracts;
using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>Prepares records for the store.</summary>
internal static class RecordRows
{
    /// <summary>Evidence from the weakest to the strongest.</summary>
    private static readonly string[] Evidence = ["none", "numeric", "probable", "proof"];

    public static RecordRow Of(Record record)
    {
        var cached = record.Cached;
        (record.Job, record.Cached) = ("", false);
        var body = RecordJson.Write(record);
        record.Cached = cached;

        var numbers = record.Parameters.Where(parameter => !parameter.IsVector)
            .Select(parameter => Member(parameter.Name, parameter.Text))
            .Concat(record.Figures.Select(f => Member(f.Key, f.Value.ToString(CultureInfo.InvariantCulture))));
        return new RecordRow
        {
            Id = record.Id,
            Body = body,
            Cached = cached,
            Strength = record.Verdict == "undecided" ? 0 : Math.Max(0, Array.IndexOf(Evidence, record.Evidence)),
            Numbers = $"{{{string.Join(',', numbers)}}}",
            Names = [.. record.Parameters.Select(parameter => parameter.Name), .. record.Figures.Select(f => f.Key)],
            Subject = record.Subject,
            Claim = record.Claim,
            Property = record.Property,
            Verdict = record.Verdict,
            Evidence = record.Evidence,
            Method = record.Method,
            Length = record.Length,
            Size = record.Size,
            Alphabet = record.Alphabet,
            Peak = record.Peak,
            Bound = record.Bound?.Value,
            Ratio = record.Bound?.Ratio,
            Seconds = record.Seconds,
        };
    }

    private static string Member(string name, string number) => $"\"{JsonEncodedText.Encode(name)}\":{number}";
}
