namespace Sidelobe.Core.Families

open Sidelobe.Core.Language

/// The polyphase codes P3 and P4, which sample a linear frequency sweep.
[<RequireQualifiedAccess>]
module internal RadarChirps =
    /// The row w_2N^(t (t - start N)), whose sweep starts at zero frequency for 0, and is centred on it for 1.
    let private build (start: int) (claim: int -> string) (arguments: Arguments) : Result<Member, string> =
        lengthFrom 2L arguments
        |> Result.map (fun n ->
            let entry (t: int) = Rows.product (2 * n) t (t - start * n)

            Rows.polyphase (2 * n) 1 n (fun _ row -> Rows.quadratic (2 * n) entry n row)
            |> Member.create [ "N", ofInt n ] [ claim n ])

    let private p3: Family =
        { Name = "p3"
          Summary = "The radar code P3: a sampled frequency sweep that starts at zero frequency"
          Formula = "s(t) = exp(i pi t^2 / N)"
          Source = "B. L. Lewis and F. F. Kretschmer"
          Rules = [ "N >= 2" ]
          Claims = [ "perfect, for even N"; "odd-zero-zone(L), for odd N" ]
          Example = "N=16"
          Parameters = [ Parameter.scalar "N" "the length" ]
          // A period later, each entry has gained the factor (-1)^N.
          Build = build 0 (fun n -> if n % 2 = 0 then "perfect" else "odd-zero-zone(L)") }

    let families: Family list =
        [ p3
          { p3 with
              Name = "p4"
              Summary = "The radar code P4: a sampled frequency sweep that is centred on zero frequency"
              Formula = "s(t) = exp(i pi t (t - N) / N)"
              Claims = [ "perfect" ]
              Build = build 1 (fun _ -> "perfect") } ]
