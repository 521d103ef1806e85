namespace Sidelobe.Core.Families

open Sidelobe.Core.Language

/// The ranging codes of GPS. Each is one register's output plus a second's, at a phase that depends on the PRN.
[<RequireQualifiedAccess>]
module internal Gps =
    [<Literal>]
    let private LastPrn = 210

    /// The output of a register that starts with all ones and feeds back the sum of the given stages.
    let private register (stages: int list) : int[] =
        let n = List.max stages
        ShiftRegisters.maximal 2 (ShiftRegisters.ofPowers (n :: List.map (fun stage -> n - stage) stages))

    let private g1 = lazy (register [ 3; 10 ])
    let private g2 = lazy (register [ 2; 3; 6; 8; 9; 10 ])

    /// XA restarts one chip before its period ends.
    let private xa =
        lazy
            (let chips = register [ 9; 10; 12; 13 ]
             Array.init 10230 (fun t -> chips[t % 8190]))

    let private xb = lazy (register [ 1; 3; 4; 6; 7; 8; 12; 13 ])

    let private build length (first: Lazy<int[]>, second: Lazy<int[]>) (advance: int -> int) claim arguments =
        defaultArg (tryVector "prn" arguments) [| 1L .. 32L |]
        |> allWithin 1 LastPrn "prn"
        |> Result.bind (different "prn")
        |> Result.map (fun prns ->
            let fill (index: int) (row: int[]) =
                Rows.rotate second.Value (advance (prns[index] - 1)) length row
                Rows.accumulate 2 first.Value 0 row

            Rows.polyphase 2 prns.Length length fill
            |> Member.create [ "prn", ofInts prns ] [ claim ])

    let private coarse: Family =
        let claim = "peak(L) <= 65"

        { Name = "gps-l1ca"
          Summary = "The GPS L1 C/A codes: Gold codes of 1023 chips"
          Formula =
            "s(t) = (-1)^(G1(t) + G2(t - the delay of the PRN)), with G1 = 1 + x^3 + x^10 and "
            + "G2 = 1 + x^2 + x^3 + x^6 + x^8 + x^9 + x^10 started at all ones"
          Source = "IS-GPS-200"
          Rules = [ $"the entries of prn differ and lie in 1..{LastPrn}" ]
          Claims = [ $"{claim}, which fails if PRN 34 and 37, which share one code, are both chosen" ]
          Example = "prn=[1..4]"
          Parameters =
            [ Parameter.vector "prn" "the PRN numbers (default [1..32]); all sweeps the single codes"
              |> Parameter.optional
              |> Parameter.over (fun _ -> Ok { Count = bigint LastPrn; Item = fun i -> Vector [| int64 i + 1L |] }) ]
          Build = build 1023 (g1, g2) (fun i -> 1023 - GpsTables.g2Delays[i]) claim }

    /// No theorem bounds these codes. 492 is the peak of all 210, in either component.
    let private fifth (name: string) (phase: string) (advances: int[]) : Family =
        let claim = "peak(L) <= 492"

        { coarse with
            Name = name
            Summary = $"The {phase} codes of GPS L5, of 10230 chips, without their secondary code"
            Formula =
                "s(t) = (-1)^(XA(t mod 8190) + XB(t + the advance of the PRN)), with XA = 1 + x^9 + x^10 + x^12 + x^13 "
                + "and XB = 1 + x + x^3 + x^4 + x^6 + x^7 + x^8 + x^12 + x^13 started at all ones"
            Source = "IS-GPS-705"
            Claims = [ claim ]
            Build = build 10230 (xa, xb) (Array.get advances) claim }

    let families: Family list =
        [ coarse
          fifth "gps-l5i" "in-phase" GpsTables.inPhaseAdvances
          fifth "gps-l5q" "quadrature" GpsTables.quadratureAdvances ]
