using System.Runtime.CompilerServices;
using System.Text;
using Sidelobe.Formats.Text;

namespace Sidelobe.Formats.Sources;

/// <summary>Reads the value that starts at a token, if the file writes it out. Nothing is executed.</summary>
/// <param name="resolve">The value of a name, given the nesting so far; null if the file does not assign it.</param>
/// <param name="nesting">How deep the reading already is, through brackets and names.</param>
internal sealed partial class LiteralParser(
    Lexer lexer, Token start, Func<string, Token, int, Literal?> resolve, int nesting)
{
    private const int DeepestNesting = 4 * FileLimits.Nesting;

    private Token _token = start;
    private int _nesting = nesting;
    private int _items;

    private Language Language => lexer.Language;

    /// <summary>Names can repeat a value many times over, so a short file could otherwise fill the memory.</summary>
    private long MostEntries => (2L * lexer.Length) + (1 << 16);

    /// <summary>The last part of a qualified name.</summary>
    public static string Unqualified(string name) => name[(name.AsSpan().LastIndexOfAny('.', ':') + 1)..];

    /// <summary>The value, which must end its statement.</summary>
    /// <param name="isSize">Whether it may be the last argument of a template.</param>
    /// <exception cref="NotLiteralException">It is computed, or not valid.</exception>
    public Literal Read(bool isSize = false)
    {
        try
        {
            var value = Sum(inMatrix: false);
            if (Language == Language.Python && _token.Symbol == ',')
            {
                List<Literal> items = [value];
                while (Take(',') && _token.Kind is not (TokenKind.Newline or TokenKind.End))
                {
                    items.Add(Sum(inMatrix: false));
                }

                value = Checked(Group.Of(items));
            }

            return _token.Kind is TokenKind.End or TokenKind.Newline || _token.Symbol is ';' or ',' || _token.Closes
                || (isSize && _token.Symbol == '>')
                ? value
                : throw Computed();
        }
        catch (NotLiteralException fault)
        {
            fault.IsInTable = _items > 1;
            throw;
        }
    }

    private Token Advance()
    {
        var taken = _token;
        _token = lexer.After(taken);
        return taken;
    }

    private bool Take(char symbol) => _token.Symbol == symbol && Advance().Symbol == symbol;

    private NotLiteralException Computed(Token? at = null)
    {
        var token = at ?? _token;
        var text = Words.Text(lexer.Bytes(token));
        var message = token.Kind switch
        {
            TokenKind.Number or TokenKind.String when at is null =>
                $"a comma is missing before {TerminalText.Quote(text)}",
            TokenKind.End or TokenKind.Newline => "the value is cut short",
            TokenKind.Directive => $"the entries depend on {TerminalText.Quote(text)}: keep only one branch",
            _ when text == "..." => Words.Explain(text),
            _ => $"{TerminalText.Quote(text)} is not a number, and code is never run: write the entries out, or save "
                + "the array from the program",
        };
        var isAtEntry = at is null && (token.Kind == TokenKind.Number || token.Closes || token.Symbol == ';');
        return new NotLiteralException(message, token.Start) { IsAtEntry = isAtEntry };
    }

    private T Checked<T>(T value)
        where T : Literal => value.Count <= MostEntries && value.Depth <= FileLimits.Nesting ? value : throw TooLarge();

    private NotLiteralException TooLarge() => new("the value repeats or nests others too often", _token.Start);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Literal Sum(bool inMatrix)
    {
        if (lexer.TakeListedInteger(ref _token) is { } whole)
        {
            return Scalar.Of(whole);
        }

        var value = Product(inMatrix);
        StringBuilder? joined = null;

        // Between MATLAB's brackets "1 -2" is two entries, and "1 - 2" is one.
        while (_token.Symbol is '+' or '-' && !(inMatrix && _token.IsSpaced && !lexer.After(_token).IsSpaced))
        {
            var sign = Advance();
            var term = Product(inMatrix);
            if (value is Chars { IsCharArray: false } first && term is Chars next && sign.Symbol == '+')
            {
                joined = (joined ?? new StringBuilder(first.Text)).Append(next.Text);
                _ = joined.Length <= MostEntries ? joined : throw TooLarge();
            }
            else
            {
                value = Constants.Combine(value, sign.Symbol, term) ?? throw Computed(sign);
            }
        }

        return joined is null ? value : new Chars(joined.ToString());
    }

    private Literal Product(bool inMatrix)
    {
        var value = Signed(inMatrix);
        while (_token.Symbol is '*' or '/')
        {
            var sign = Advance();
            value = Constants.Combine(value, sign.Symbol, Signed(inMatrix)) ?? throw Computed(sign);
        }

        return value;
    }

    private Literal Signed(bool inMatrix)
    {
        if (++_nesting > DeepestNesting)
        {
            throw TooLarge();
        }

        Literal value;
        if (_token.Symbol is '+' or '-')
        {
            var sign = Advance();
            value = Signed(inMatrix);
            value = !IsNumeric(value) ? throw Computed(sign) : sign.Symbol == '+' ? value : value.Map(n => n.Negated());
        }
        else
        {
            value = Language == Language.Matlab ? Transposed(Primary(inMatrix)) : Converted(Primary(inMatrix));
        }

        _nesting--;
        return value;
    }

    private static bool IsNumeric(Literal value) =>
        value is Scalar { IsHuge: false } || (value is Group group && group.Items.TrueForAll(IsNumeric));

    private Literal Primary(bool inMatrix) => _token switch
    {
        { Kind: TokenKind.Number } => Spellings.Number(lexer.Bytes(_token), Language) is { } number
            && Advance().Kind == TokenKind.Number
                ? number
                : throw new NotLiteralException(Words.Explain(Words.Text(lexer.Bytes(_token))), _token.Start),
        { Kind: TokenKind.String } => Strings(),
        { Kind: TokenKind.Name } => Named(inMatrix),
        { Symbol: '(' } when Language == Language.C && TakeCast() is { } type => Cast(Signed(inMatrix), type),
        { Symbol: '[' or '{' } when Language == Language.Matlab => MatlabBrackets(),
        { Symbol: '(' or '{' } => List(),
        { Symbol: '[' } when Language == Language.Python => List(),
        _ => throw Computed(),
    };

    /// <summary>In C and Python, strings that stand side by side are one.</summary>
    private Literal Strings()
    {
        var (first, parts) = (_token, new List<Literal>());
        do
        {
            parts.Add(Spellings.String(lexer.Text(_token), Language) ?? throw Computed(_token));
            Advance();
        }
        while (_token.Kind == TokenKind.String && Language != Language.Matlab);

        return parts is [var only] ? only
            : parts.TrueForAll(part => part is Chars) ? new Chars(string.Concat(parts.Select(p => ((Chars)p).Text)))
            : parts.TrueForAll(part => part is Group)
                ? new Group([.. parts.SelectMany(part => ((Group)part).Items)]) { Width = 8 }
            : throw Computed(first);
    }

    private Group? Integers()
    {
        // In Python, braces make a set, and elsewhere parentheses make no list.
        var isList = Language == Language.Python ? _token.Symbol != '{' : _token.Symbol == '{';
        if (!isList || IntegerList.Read(lexer.Rest(_token), _token.Closer) is not var (integers, bytes))
        {
            return null;
        }

        _token = lexer.After(lexer.After(_token with { End = _token.End + bytes }));
        _items += integers.Length;
        return new Group(integers);
    }

    private Literal List()
    {
        if (Integers() is { } plain)
        {
            return plain;
        }

        var open = Advance();
        var (items, keys, hasComma) = (new List<Literal>(), new List<string>(), false);
        var designators = new Dictionary<int, Literal>();
        while (!_token.Closes && _token.Kind != TokenKind.End)
        {
            if (items.Count > 0 && !hasComma)
            {
                throw Computed();
            }

            if (Language == Language.C && _token.Symbol is '[' or '.')
            {
                designators[items.Count] = Designator();
            }

            var (first, item) = (_token, Sum(inMatrix: false));
            if (open.Symbol == '{' && Language == Language.Python)
            {
                // Without keys this is a set, which keeps neither order nor repeats.
                keys.Add(Take(':') && Tabulator.Label(item) is { } key ? key : throw Computed(first));
                item = Sum(inMatrix: false);
            }

            items.Add(item);
            _items += _token.Symbol == ',' || items.Count > 1 ? 1 : 0;
            hasComma = Take(',');
        }

        Close(open);
        if (designators.Count > 0)
        {
            return Checked(Designated(items, designators, open));
        }

        if (keys.Count > keys.Distinct().Count())
        {
            var repeated = keys.GroupBy(key => key).First(same => same.Count() > 1).Key;
            throw new NotLiteralException($"the key {TerminalText.Quote(repeated)} appears twice", open.Start);
        }

        return open.Symbol == '(' && items is [var only] && !hasComma ? only
            : open.Symbol == '(' && Language != Language.Python ? throw Computed(open)
            : Checked(keys.Count > 0 ? new Group(items, keys) : Group.Of(items));
    }

    private void Close(Token open)
    {
        if (!Take(open.Closer))
        {
            throw _token.Kind == TokenKind.End || _token.Closes
                ? new NotLiteralException($"the bracket '{open.Symbol}' is never closed", open.Start)
                : Computed();
        }
    }
}
