using System.IO.Hashing;
using System.Runtime.InteropServices;
using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>Short hashes for indexes and columns. Lookups by id or question compare the full text as well.</summary>
internal static class Keys
{
    /// <summary>The question's key for a record that answers none, such as a search's best set so far.</summary>
    public static long NoQuestion { get; } = Of("");

    public static long Of(string text) => unchecked((long)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text.AsSpan())));

    /// <summary>
    /// What a subject's records are filed under: its content if it has any, so that names do not matter.
    /// </summary>
    public static long Topic(Subject subject) => Of(subject.Content ?? subject.Name);
}
