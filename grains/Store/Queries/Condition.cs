using System.Globalization;
using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>
/// Translates a <c>--where</c> condition into SQL: comparisons of a field with a value or another field, joined by
/// <c>and</c>, <c>or</c>, <c>not</c> and brackets. A comparison with something that a record lacks is false.
/// </summary>
internal sealed class Condition
{
    private const int MaxLength = 2000;
    private const int MaxDepth = 16;
    private static readonly string[] Operators = ["<=", ">=", "==", "!=", "<>", "<", ">", "="];

    private readonly string text;
    private readonly Fields fields;
    private int at;
    private int depth;

    private Condition(string text, Fields fields) => (this.text, this.fields) = (text, fields);

    public static Sql Parse(string text, Fields fields)
    {
        if (text.Length > MaxLength)
        {
            throw new BadInputException($"--where can have at most {MaxLength} characters, but has {text.Length}");
        }

        var parser = new Condition(text, fields);
        var sql = parser.Disjunction();
        parser.SkipSpaces();
        return parser.at == text.Length ? sql : throw parser.Expected("'and', 'or' or the end");
    }

    private Sql Disjunction()
    {
        var sql = Conjunction();
        while (Accept("or") || Accept("||"))
        {
            sql = $"{sql} OR {Conjunction()}";
        }

        return $"({sql})";
    }

    private Sql Conjunction()
    {
        var sql = Term();
        while (Accept("and") || Accept("&&"))
        {
            sql = $"{sql} AND {Term()}";
        }

        return sql;
    }

    private Sql Term()
    {
        if (++depth > MaxDepth)
        {
            throw Expected($"at most {MaxDepth} levels of nesting");
        }

        Sql sql;
        if (Accept("not"))
        {
            sql = $"(({Term()}) IS NOT TRUE)";
        }
        else if (Accept("("))
        {
            sql = Disjunction();
            if (!Accept(")"))
            {
                throw Expected("')'");
            }
        }
        else
        {
            sql = Comparison();
        }

        depth--;
        return sql;
    }

    private Sql Comparison()
    {
        var name = Word("a field or parameter");
        var symbol = Array.Find(Operators, Accept) ?? throw Expected("one of < <= = != >= >");
        var relation = Sql.Raw(symbol switch { "==" => "=", "!=" => "<>", _ => symbol });
        var isEquality = symbol is "=" or "==" or "!=" or "<>";
        if (Accept("["))
        {
            var entries = isEquality
                ? Until(']').Split(',', StringSplitOptions.RemoveEmptyEntries)
                : throw Expected("= or != before a vector");
            return fields.CompareVector(name, relation, [.. entries.Select(Whole)]);
        }

        // As on the command line, a bare number also stands for a vector of one entry.
        if (isEquality && fields.Holds(name) is (Vectors: true, var hasNumbers))
        {
            var whole = Whole(Word("a whole number or a vector"));
            var vector = fields.CompareVector(name, relation, [whole]);
            return hasNumbers ? $"({fields.Find(name).Value} {relation} {whole} OR {vector})" : vector;
        }

        var field = fields.Find(name);
        return $"{field.Value} {relation} {(field.Type == FieldType.Text ? Text() : Number(field))}";
    }

    private long Whole(string entry) => long.TryParse(entry, CultureInfo.InvariantCulture, out var whole)
        ? whole
        : throw Expected($"a vector of whole numbers, such as [0,2,1], in place of '{entry.Trim()}'");

    private Sql Text()
    {
        var value = Accept("'") ? Until('\'') : Accept("\"") ? Until('"') : Word("a word, or text in quotes");
        return $"{value}";
    }

    private Sql Number(Field left)
    {
        var what = $"a number to compare '{left.Name}' with";
        SkipSpaces();
        var start = at;
        var word = Word(what);
        if (bool.TryParse(word, out var flag))
        {
            return $"{(flag ? 1L : 0L)}";
        }

        if (long.TryParse(word, CultureInfo.InvariantCulture, out var whole))
        {
            return $"{whole}";
        }

        // As a double, a larger one would pass for its neighbours.
        if (Int128.TryParse(word, CultureInfo.InvariantCulture, out _))
        {
            at = start;
            throw Expected("a whole number below 2^63, or a rounded one such as 1e20");
        }

        if (double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number))
        {
            // PostgreSQL would round a parameter to compare it with a double.
            return $"{(double.IsInteger(number) && Math.Abs(number) < long.MaxValue ? (long)number : (object)number)}";
        }

        if (char.IsLetter(word[0]) && fields.Find(word) is { Type: not FieldType.Text } right)
        {
            return right.Value;
        }

        at = start;
        throw Expected(what);
    }

    private string Word(string what)
    {
        SkipSpaces();
        var start = at;
        while (at < text.Length && IsWordPart(text[at]))
        {
            at++;
        }

        return at > start ? text[start..at] : throw Expected(what);
    }

    private string Until(char close)
    {
        var start = at;
        var end = text.IndexOf(close, start);
        at = end < 0 ? text.Length : end + 1;
        return end < 0 ? throw Expected($"a closing {close}") : text[start..end];
    }

    private bool Accept(string token)
    {
        SkipSpaces();
        var end = at + token.Length;
        var matches = text.AsSpan(at).StartsWith(token, StringComparison.OrdinalIgnoreCase)
            && !(char.IsLetter(token[0]) && end < text.Length && IsWordPart(text[end]));
        at = matches ? end : at;
        return matches;
    }

    private void SkipSpaces()
    {
        while (at < text.Length && char.IsWhiteSpace(text[at]))
        {
            at++;
        }
    }

    private static bool IsWordPart(char c) => char.IsLetterOrDigit(c) || c is '_' or '.' or '-' or '+';

    private BadInputException Expected(string what) => new($"--where '{text}', column {at + 1}: expected {what}");
}
