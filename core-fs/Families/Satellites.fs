namespace Sidelobe.Core.Families

open Sidelobe.Core.Algebra
open Sidelobe.Core.Language

/// The ranging codes of one satellite signal.
[<NoComparison; NoEquality>]
type internal RangingCodes =
    {
        Length: int
        /// The stretches of PRN numbers that have a code.
        Numbers: (int * int) list
        /// PRN 1 to this are the default.
        Usual: int
        /// The periodic peak of all the codes together.
        Peak: int
        /// Writes the bits of a code, given its place among the numbers.
        Fill: int -> int[] -> unit
    }

/// What the families of GPS, Galileo and BeiDou share: the parameter `prn`, shift registers and Weil codes.
[<RequireQualifiedAccess>]
module internal Satellites =
    /// The output of the last stage of a register that feeds the sum of the given stages back into stage 1. Stage k
    /// of n holds, at time t, what is output at time t + n - k. So `start` lists the stages from the last down.
    let register (stages: int list) (start: int[]) (length: int) : int[] =
        let n = List.max stages
        Recurrences.run 2 (Recurrences.ofPowers (n :: List.map (fun stage -> n - stage) stages)) start length

    /// 1 at the nonzero squares modulo a prime, and 0 elsewhere.
    let squares (p: int) : int[] = Integers.byLegendre (1, 0, 0) p

    /// The Weil code l(t) + l(t + index) of a table of squares.
    let weil (squares: int[]) (index: int) : int[] =
        let code = Array.copy squares
        Rows.accumulate 2 squares index code
        code

    let family (name: string) (summary: string) (formula: string) (source: string) (codes: RangingCodes) : Family =
        let numbers =
            [| for first, last in codes.Numbers do
                   yield! [ first..last ] |]

        let valid =
            codes.Numbers
            |> List.map (fun (first, last) -> $"{first}..{last}")
            |> String.concat " or "

        let claim = $"peak(L) <= {codes.Peak}"

        let build (arguments: Arguments) =
            rules {
                let chosen = defaultArg (tryVector "prn" arguments) [| 1L .. int64 codes.Usual |]

                let places =
                    chosen
                    |> Array.map (fun prn -> numbers |> Array.tryFindIndex (int64 >> (=) prn))

                do!
                    require (Array.forall Option.isSome places) (fun () ->
                        $"each entry of prn must be in {valid}, got {chosen[Array.findIndex Option.isNone places]}")

                let! prns = different "prn" (Array.map int chosen)

                return
                    Rows.polyphase 2 prns.Length codes.Length (fun index row -> codes.Fill places[index].Value row)
                    |> Member.create [ "prn", ofInts prns ] [ claim ]
            }

        let singles = Domain.listed (Array.singleton >> ofInts) numbers

        { Name = name
          Summary = summary
          Formula = formula
          Source = source
          Rules = [ $"the entries of prn differ and lie in {valid}" ]
          Claims = [ claim ]
          Example = "prn=[1..4]"
          Parameters =
            [ Parameter.vector "prn" $"the PRN numbers (default [1..{codes.Usual}]); all sweeps the single codes"
              |> Parameter.optional
              |> Parameter.over (fun _ -> Ok singles) ]
          Build = build }
