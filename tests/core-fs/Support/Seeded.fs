namespace Sidelobe.Core.Tests

open FsCheck.Xunit

/// An FsCheck property with a fixed seed, so that every run sees the same cases.
type SeededAttribute() =
    inherit PropertyAttribute(Replay = "20260101,7919", QuietOnSuccess = true)
