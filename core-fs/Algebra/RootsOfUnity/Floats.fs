namespace Sidelobe.Core.Algebra

open System.Numerics

/// Magnitudes of complex doubles by IEEE operations alone. The last digit of `Complex.Abs` depends on the platform.
[<RequireQualifiedAccess>]
module internal Floats =
    /// The squared magnitude.
    let inline power (z: Complex) : float =
        z.Real * z.Real + z.Imaginary * z.Imaginary

    let inline size (z: Complex) : float = sqrt (power z)

    let energy (values: Complex[]) : float = Array.sumBy power values
