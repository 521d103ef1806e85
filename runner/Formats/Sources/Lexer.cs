using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using Sidelobe.Formats.Reading;
using Sidelobe.Formats.Text;

namespace Sidelobe.Formats.Sources;

/// <summary>
/// Cuts C, Python or MATLAB into tokens. Each token follows from the one before it alone, so none need be stored.
/// </summary>
/// <param name="text">UTF-8 whose lines end with line feeds.</param>
/// <param name="limit">Where the text ends, which for the body of a macro is before the end of the file.</param>
internal sealed class Lexer(byte[] text, Language language, int limit)
{
    public static readonly SearchValues<byte> ListLetters = SearchValues.Create("0123456789+-, \t\n"u8);

    private List<int>? _lineStarts;

    public Language Language => language;

    public int Length => limit;

    /// <summary>Is shown each comment that runs to the end of its line, with its offset.</summary>
    public Action<ReadOnlySpan<byte>, int>? OnComment { get; set; }

    /// <summary>Where a block comment opens that is never closed.</summary>
    public int? OpenComment { get; private set; }

    public Token First => After(default);

    public Lexer Within(Token directive) => new(text, language, directive.End);

    public ReadOnlySpan<byte> Bytes(Token token) => text.AsSpan(token.Start..token.End);

    /// <summary>The text that follows a token.</summary>
    public ReadOnlySpan<byte> Rest(Token token) => text.AsSpan(token.End..limit);

    public string Text(Token token) => Text(token.Start, token.End);

    public string Text(int start, int end) => Encoding.UTF8.GetString(text.AsSpan(start..end));

    /// <summary>The line of an offset, counted from 1.</summary>
    public int Line(int offset)
    {
        if (_lineStarts is null)
        {
            _lineStarts = [];
            for (var at = 0; at <= limit; at = LineEnd(at) + 1)
            {
                _lineStarts.Add(at);
            }
        }

        return _lineStarts.BinarySearch(offset) is var found and >= 0 ? found + 1 : ~_lineStarts.BinarySearch(offset);
    }

    /// <summary>The bracket that closes this one, or the end.</summary>
    public Token Closing(Token open)
    {
        var token = After(open);
        while (token.Kind != TokenKind.End && token.Depth >= open.Depth)
        {
            token = After(token);
        }

        return token;
    }

    /// <summary>The quick way for a short integer right before a comma, which then becomes the token.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long? TakeListedInteger(ref Token token)
    {
        var end = token.Start;
        if (end >= limit || !Numeral.TryInteger(text.AsSpan(0, limit), ref end, (byte)',', (byte)',', out var whole)
            || end == limit)
        {
            return null;
        }

        token = new Token(TokenKind.Symbol, end, end + 1, ',', token.Depth, IsSpaced: false);
        return whole;
    }

    /// <summary>The next token, past any plain integers of a list. They are many, and assign nothing.</summary>
    public Token AfterEntries(Token previous)
    {
        var rest = Rest(previous);
        var run = previous is { Symbol: ',', Depth: > 0 } ? rest.IndexOfAnyExcept(ListLetters) : 0;
        return After(previous with { End = previous.End + rest[..Math.Max(0, run)].LastIndexOf((byte)',') + 1 });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Token After(Token previous)
    {
        var start = SkipBlanks(
            previous.End, language == Language.Matlab || (language == Language.Python && previous.Depth == 0));
        var (letter, isSpaced) = (At(start), start > previous.End);
        var followsValue = !isSpaced
            && (previous.Kind is TokenKind.Name or TokenKind.Number || previous.Closes || previous.Symbol == '\'');
        var (kind, end) = letter switch
        {
            _ when start >= limit => (TokenKind.End, start),
            '\n' => (TokenKind.Newline, start + 1),
            '#' => (TokenKind.Directive, DirectiveEnd(start)),
            _ when char.IsAsciiDigit(letter) || (letter == '.' && char.IsAsciiDigit(At(start + 1))) =>
                (TokenKind.Number, NumberEnd(start)),
            '\'' when language == Language.Matlab && followsValue => (TokenKind.Symbol, start + 1),
            '\'' or '"' => Quoted(start),
            _ when IsNameLetter(letter) => NameOrPrefixed(start),
            '.' when At(start + 1) == '\'' && language == Language.Matlab => (TokenKind.Symbol, start + 2),
            '.' when At(start + 1) == '.' && At(start + 2) == '.' => (TokenKind.Symbol, start + 3),
            '=' or '<' or '>' or '!' or '~' when At(start + 1) == '=' => (TokenKind.Symbol, start + 2),
            '+' or '-' or '*' or '/' or '%' or '^' or '&' or '|' or '@' when At(start + 1) == '=' =>
                (TokenKind.Update, start + 2),
            _ => (TokenKind.Symbol, start + 1),
        };
        var symbol = kind == TokenKind.Symbol && end == start + 1 ? letter : '\0';
        var step = symbol switch { '(' or '[' or '{' => 1, ')' or ']' or '}' => -1, _ => 0 };
        return new Token(kind, start, end, symbol, Math.Max(0, previous.Depth + step), isSpaced);
    }

    private static bool IsNameLetter(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '_' or > '\x7f';

    private char At(int offset) => offset < limit ? (char)text[offset] : '\0';

    private int LineEnd(int at) => Find(at, "\n"u8) ?? limit;

    private int? Find(int at, ReadOnlySpan<byte> mark) =>
        at <= limit && text.AsSpan(at..limit).IndexOf(mark) is >= 0 and var step ? at + step : null;

    /// <summary>Passes over spaces, comments and continuation marks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SkipBlanks(int at, bool keepsNewlines)
    {
        while (at < limit)
        {
            var next = (At(at), language) switch
            {
                ('\n', _) when keepsNewlines => at,
                ( <= ' ', _) => at + 1,
                ('\\', not Language.Matlab) when At(at + 1) == '\n' => at + 2,
                ('.', Language.Matlab) when At(at + 1) == '.' && At(at + 2) == '.' => Math.Min(limit, LineEnd(at) + 1),
                ('/', Language.C) when At(at + 1) == '*' => BlockEnd(at),
                ('/', Language.C) when At(at + 1) == '/' => CommentEnd(at),
                ('#', Language.Python) => CommentEnd(at),
                ('%' or '#', Language.Matlab) => MatlabCommentEnd(at),
                _ => at,
            };
            if (next == at)
            {
                break;
            }

            at = next;
        }

        return at;
    }

    private int CommentEnd(int start)
    {
        var end = LineEnd(start);
        while (language == Language.C && end < limit && At(end - 1) == '\\')
        {
            end = LineEnd(end + 1);
        }

        OnComment?.Invoke(text.AsSpan(start..end), start);
        return end;
    }

    private int BlockEnd(int start)
    {
        var end = Find(start + 2, "*/"u8) + 2;
        OpenComment ??= end is null ? start : null;
        return end ?? limit;
    }

    /// <summary>The marks of MATLAB's block comments stand alone on their lines, and nest.</summary>
    private int MatlabCommentEnd(int start)
    {
        var line = text.AsSpan(0, start).LastIndexOf((byte)'\n') + 1;
        var end = LineEnd(start);
        var depth = Math.Max(0, Markup.BlockStep(text.AsSpan(line..end)));
        if (depth == 0)
        {
            return CommentEnd(start);
        }

        while (depth > 0 && end < limit)
        {
            (line, end) = (end + 1, LineEnd(end + 1));
            depth += Markup.BlockStep(text.AsSpan(line..end));
        }

        OpenComment ??= depth > 0 ? start : null;
        return end;
    }

    private int DirectiveEnd(int at)
    {
        while (at < limit && At(at) != '\n')
        {
            at = (At(at), At(at + 1)) switch
            {
                ('\\', '\n') => at + 2,
                ('/', '*') => BlockEnd(at),
                ('/', '/') => CommentEnd(at),
                ('"', _) => Quoted(at).End,
                _ => at + 1,
            };
        }

        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NumberEnd(int start)
    {
        var (at, isHex) = (start + 1, (At(start + 1) | 0x20) == 'x');
        while (At(at) switch
        {
            '.' => At(at + 1) != '.' && (language != Language.Matlab || At(at + 1) is not ('\'' or '*' or '/' or '^')),
            '+' or '-' => !isHex && At(at - 1) is 'e' or 'E',
            '\'' => language == Language.C && char.IsAsciiHexDigit(At(at + 1)),
            var letter => IsNameLetter(letter),
        })
        {
            at++;
        }

        return at;
    }

    private (TokenKind, int End) NameOrPrefixed(int start)
    {
        var at = start;
        while (IsNameLetter(At(at)))
        {
            at++;
            var joint = language == Language.C ? (At(at) == ':' && At(at + 1) == ':' ? 2 : 0) : At(at) == '.' ? 1 : 0;
            at += IsNameLetter(At(at + joint)) ? joint : 0;
        }

        if (language == Language.C && At(at) == '"' && At(at - 1) == 'R' && Find(at, "("u8) is { } open
            && open - at <= 17)
        {
            byte[] close = [(byte)')', .. text.AsSpan((at + 1)..open), (byte)'"'];
            return Find(open, close) is { } end ? (TokenKind.String, end + close.Length) : (TokenKind.Symbol, limit);
        }

        var isPrefix = language != Language.Matlab && At(at) is '"' or '\'' && at - start <= 2
            && !text.AsSpan(start..at).ContainsAnyExcept("bBrRuUfFL8"u8);
        return isPrefix ? Quoted(at) : (TokenKind.Name, at);
    }

    /// <summary>A string. A quote that nothing closes is a mere symbol.</summary>
    private (TokenKind, int End) Quoted(int start)
    {
        var quote = At(start);
        var width = language == Language.Python && At(start + 1) == quote && At(start + 2) == quote ? 3 : 1;
        for (var at = start + width; at < limit && (width == 3 || At(at) != '\n'); at++)
        {
            if (language == Language.Matlab ? At(at) == quote && At(at + 1) == quote : At(at) == '\\')
            {
                at++;
            }
            else if (At(at) == quote && (width == 1 || (At(at + 1) == quote && At(at + 2) == quote)))
            {
                return (TokenKind.String, at + width);
            }
        }

        return (TokenKind.Symbol, width == 3 ? limit : start + 1);
    }
}
