namespace Sidelobe.Contracts;

/// <summary>
/// A store or cluster cannot be used: it is unreachable, locked, full, read-only, damaged or too new.
/// </summary>
/// <param name="message">One sentence for the user, with no secret in it.</param>
[GenerateSerializer, Alias("unavailable")]
public sealed class UnavailableException(string message) : Exception(message);
