module Sidelobe.Core.Tests.FindingTests

open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

let private finding (seed: int) =
    let random = System.Random seed

    let maybe value =
        if random.Next 3 = 0 then None else Some value

    let witness () =
        let cell =
            { I = random.Next 2
              J = random.Next 2
              Delay = random.Next(-1, 2)
              Doppler = random.Next(-1, 2) }

        maybe { Cell = cell; Magnitude = float (random.Next 2) }

    { Peak = witness ()
      Excess = witness ()
      First = witness ()
      Parts = Map [ random.NextInt64 3L, [| random.NextInt64 3L |] ]
      Unfit = random.Next 2 = 0
      Failure = maybe (string (random.Next 2)) }

[<Seeded(MaxTest = 1000)>]
let ``Findings merge associatively, commutatively and idempotently`` (x: int) (y: int) (z: int) =
    let a, b, c = finding x, finding y, finding z

    Finding.merge a (Finding.merge b c) = Finding.merge (Finding.merge a b) c
    && Finding.merge a b = Finding.merge b a
    && Finding.merge a a = a
    && Finding.merge a Finding.empty = a
