namespace Sidelobe.Formats.Sources;

internal enum TokenKind
{
    /// <summary>Before the first token.</summary>
    Start,
    End,

    /// <summary>An identifier with its qualifiers, as in <c>Radio::data</c> or <c>np.array</c>.</summary>
    Name,
    Number,
    String,
    Symbol,

    /// <summary>An assignment that computes, such as <c>*=</c>.</summary>
    Update,

    /// <summary>A line end that means something in the language.</summary>
    Newline,

    /// <summary>A whole line for the C preprocessor.</summary>
    Directive,
}

/// <summary>A piece of source text.</summary>
/// <param name="Symbol">The character of a symbol that has just one, and otherwise zero.</param>
/// <param name="Depth">The brackets that are open after the token.</param>
/// <param name="IsSpaced">Whether a space or a comment comes before it.</param>
internal readonly record struct Token(TokenKind Kind, int Start, int End, char Symbol, int Depth, bool IsSpaced)
{
    public bool Opens => Symbol is '(' or '[' or '{';

    public bool Closes => Symbol is ')' or ']' or '}';

    /// <summary>The bracket that closes this one.</summary>
    public char Closer => Symbol == '(' ? ')' : (char)(Symbol + 2);
}
