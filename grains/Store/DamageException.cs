namespace Sidelobe.Store;

/// <summary>The database answers, but with something that was never stored, so asking again will not help.</summary>
internal sealed class DamageException(string message) : Exception(message);
