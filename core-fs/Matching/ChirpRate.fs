namespace Sidelobe.Core.Matching

open System
open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Kernels

/// Guesses the root u and length N of a Zadoff-Chu sequence from any stretch of it. The product y(t + h) conj(y(t)) is
/// a tone of -h u / N turns a step, whatever the shift and the phase.
[<RequireQualifiedAccess>]
module internal ChirpRate =
    /// The entries that the estimate uses.
    [<Literal>]
    let private MostUsed = 16384

    /// The longest sequence that is guessed from a part of it.
    [<Literal>]
    let private MostLength = 65536

    let private lagged (values: Complex[]) (lag: int) : Complex[] =
        Array.init (values.Length - lag) (fun t -> values[t + lag] * Complex.Conjugate values[t])

    /// u / N from the highest bin of the tone at lag 1, if that bin stands above what noise would give.
    let private coarse (values: Complex[]) : float option =
        let tone = lagged values 1

        let powers =
            Array.append tone (Array.zeroCreate tone.Length)
            |> Dft.forward
            |> Array.map Floats.power

        let bin = Array.IndexOf(powers, Array.max powers)

        if powers[bin] > (log (float tone.Length) + 4.0) * Floats.energy tone then
            Some(1.0 - float bin / float powers.Length)
        else
            None

    /// Corrects the rate by how far the tone drifts between its halves. Each doubling of the lag halves the error.
    let rec private refine (values: Complex[]) (lag: int) (rate: float) : float =
        if 3 * lag > values.Length then
            rate
        else
            let tone = lagged values lag
            let half = tone.Length / 2

            let sum (first: int) =
                seq { first .. first + half - 1 }
                |> Seq.fold
                    (fun sum t ->
                        sum
                        + tone[t]
                          * Complex.FromPolarCoordinates(1.0, Math.Tau * rate * float lag * float t))
                    Complex.Zero

            let drift = (sum half * Complex.Conjugate(sum 0)).Phase / Math.Tau
            refine values (2 * lag) (rate - drift / (float lag * float half))

    /// The convergents of the continued fraction of a number from 0 to 1, as far as the denominator allows.
    let private convergents (most: int) (x: float) : (int * int) list =
        let rec next (rest: float) (u: int, n: int) (u0: int, n0: int) =
            let whole = floor (1.0 / rest)

            if rest <= 0.0 || whole * float n + float n0 > float most then
                []
            else
                let fraction = int whole * u + u0, int whole * n + n0
                fraction :: next (1.0 / rest - whole) fraction (u, n)

        next x (0, 1) (1, 0)

    /// Roots and lengths worth trying, among them the best root for a whole period.
    let candidates (row: Complex[]) : (int * int) list =
        let values = Array.truncate MostUsed row

        [ if values.Length >= 8 then
              for rough in Option.toList (coarse values) do
                  let rate = refine values 1 rough
                  let rate = rate - floor rate

                  if row.Length <= Scan.MostLength then
                      int (round (rate * float row.Length)), row.Length

                  yield! convergents MostLength rate ]
        // A stretch that hardly sweeps is a tone, which is a part of every slow chirp.
        |> List.filter (fun (u, n) -> float (min u (n - u)) * float row.Length ** 2.0 >= 8.0 * float n)
        |> List.distinct
