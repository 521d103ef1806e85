namespace Sidelobe.Core.Algebra

open System
open System.Numerics

/// Roots of unity in double precision. Only IEEE additions, multiplications and one division are used, so the bits
/// are the same on all hardware and the error bound owes nothing to a system library.
[<RequireQualifiedAccess>]
module Roots =
    /// A bound on the distance from `unit order k` to the true root: 6 u, where u = 2^-53.
    // The angle, at most pi/4, takes two conversions, a division, a product and the rounding of pi (0.36 u): a
    // relative error of 4.36 u, which moves the root by at most 3.43 u. The sine adds to x a correction below 0.081
    // with a relative error of 6 u, and rounds by u/2: 0.99 u. The cosine adds to 1 a correction below 0.293 with a
    // relative error of 4 u, rounds by u/2, and leaves out 0.02 u of its series: 1.70 u. 3.43 + |(0.99, 1.70)| < 5.4.
    [<Literal>]
    let Error = 6.661338147750939e-16

    let inline private sine (x: float) (z: float) : float =
        let tail =
            1.0 / 6227020800.0
            + z * (-1.0 / 1307674368000.0 + z * (1.0 / 355687428096000.0))

        let middle =
            -1.0 / 5040.0 + z * (1.0 / 362880.0 + z * (-1.0 / 39916800.0 + z * tail))

        x + x * z * (-1.0 / 6.0 + z * (1.0 / 120.0 + z * middle))

    let inline private cosine (z: float) : float =
        let tail =
            1.0 / 479001600.0 + z * (-1.0 / 87178291200.0 + z * (1.0 / 20922789888000.0))

        let middle = -1.0 / 720.0 + z * (1.0 / 40320.0 + z * (-1.0 / 3628800.0 + z * tail))
        1.0 + z * (-0.5 + z * (1.0 / 24.0 + z * middle))

    /// Whether the sums of roots of this order form a lattice in the plane, or on the line.
    let internal isLattice (order: int) : bool = order <= 4 || order = 6

    /// exp(2 pi i k / order), for any k and an order from 1 to 2^62. The values 1, i, -1 and -i are exact.
    let unit (order: int64) (k: int64) : Complex =
        // Three reflections, exact in integers, bring the angle into the first octant.
        let turn = Integers.modulo k order
        let half = 2L * min turn (order - turn)
        let quarter = 2L * min half (order - half)
        let x = float (min quarter (order - quarter)) / float order * (Math.PI / 2.0)
        let s, c = sine x (x * x), cosine (x * x)
        let swapped = quarter > order - quarter
        let re = if swapped then s else c
        let im = if swapped then c else s
        Complex((if half > order - half then -re else re), (if turn > order - turn then -im else im))
