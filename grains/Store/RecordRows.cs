using System.Globalization;
using Sidelobe.Contracts;
using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>Prepares records for the store.</summary>
internal static class RecordRows
{
    public static RecordRow Of(Record record)
    {
        var cached = record.Cached;
        (record.Job, record.Cached) = ("", false);
        var body = RecordJson.Write(record);
        record.Cached = cached;
        return Of(record, body);
    }

    /// <summary>The row of a record whose stored text is at hand.</summary>
    public static RecordRow Of(Record record, string body)
    {
        var values = record.Parameters.Select(each => each.IsVector ? Keys.Of(each.Text) : each.Values[0]).ToArray();
        var rest = values.Skip(Layout.Columns).Select(value => value.ToString(CultureInfo.InvariantCulture))
            .Concat(record.Figures.Select(figure => figure.Value.ToString(CultureInfo.InvariantCulture)))
            .ToList();
        return new RecordRow
        {
            Id = record.Id,
            Body = body,
            Cached = record.Cached,
            Strength = (int)(record.Ruling == RecordRuling.Undecided ? RecordStrength.None : record.Strength),
            Layout = Layout.Of(record),
            Values = values.Length > Layout.Columns ? values[..Layout.Columns] : values,
            Rest = rest.Count == 0 ? null : $"[{string.Join(',', rest)}]",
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
            ZoneDelays = record.Zone is [var delays, ..] ? delays : null,
            ZoneDopplers = record.Zone is [_, var dopplers] ? dopplers : null,
        };
    }
}
