module Sidelobe.Core.Tests.AuditTests

open Xunit
open Sidelobe.Core

let private items = lazy (Audit.Run null)

/// Every known difference, with values that were measured apart from this project.
let private differences =
    [ "pei", "Section IV.A, example", [ "G = (0, 1, 3, 4, -3, 1), which is also perfect" ]
      "pei", "Section IV.B, four pulses", [ "G = (-3, -3, 0, -3, 3, 0)" ]
      "pei", "Section IV.B, zero-padding (eq. 4)", [ "G = (1) becomes (2, 0)"; "M G(k/M)" ]
      "popovic",
      "Eq. 12, even N",
      [ "N = 6, u = 5, q = 0: the sum is -sqrt(3) + sqrt(3) i"
        "(mod 8)' held in all" ]
      "popovic", "Text after eq. 14", [ "N = 3: it is -i" ]
      "tian", "Eq. 13", [ "w^(-(i + v) d)" ]
      "tian", "Symmetry, in the proof of Theorem 1", [ "w^(-v d) conj AF_ba(-d, -v)" ]
      "tian", "Corollary 1, distinctness", [ "M=1 N=6 K=1 'sigma=[0,1,2,5,4,3]': sequences 0 and 3"; "delay 18" ]
      "tian", "Corollary 2, distinctness", [ "M=1 N=6 K=1 'sigma=[0,1,2,5,4,3]': sequences 0 and 3" ]
      "tian",
      "Theorem 3(3)",
      [ "49 of the 224"
        "> 1' held in all 224"
        "N=2 K=3 P=2: sequences 0 and 1"
        "delay 8" ]
      "tian", "Theorem 4(3)", [ "failed in 1 of"; "p=3 alpha=2: sequences 0 and 1" ]
      "tian", "Eq. 43", [ "Its magnitude is p" ]
      "kumar", "Definition 2 (eq. 4)", [ "K = 1 of ccc p=2 'm=[1]': it is 4" ]
      "kumar", "Definition 4, binary sets", [ "(0, 0, 0, 1) of w_2, Z = 3" ]
      "kumar", "Eq. 12", [ "000201102" ]
      "kumar", "Lemma 2, as eq. 30 uses it", [ "i = 1, j = 0" ]
      "kumar", "Eq. 21", [ "failed in 44 of the 44" ]
      "kumar", "Theorem 1, odd p", [ "failed in 19 of the 19"; "AF(3, 0; 1, 0) = 3 sqrt(3) i"; "p=11" ]
      "kumar", "Remark 1 and the last row of Table 1", [ "failed in 19 of the 19" ]
      "kumar", "Example 2, zone", [ "AF(3, 0; 1, 0) = 3 sqrt(3) i, and the peak in the zone is 9 sqrt(3)." ]
      "kumar", "Example 3, sequences", [ "(0, 2, 1, 3)" ]
      "kumar", "Corollary 1, quadratic forms", [ "failed in 1 of"; "m_1 = 1: the count is 1" ]
      "kumar", "Corollary 1, eq. 41", [ "m_1 = 3: the count is 6" ] ]

let private find (paper: string) (item: string) =
    items.Value
    |> Array.find (fun found -> found.Paper = paper && found.Item = item)

type Differences() as rows =
    inherit TheoryData<string, string, string[]>()

    do
        for paper, item, values in differences do
            rows.Add(paper, item, Array.ofList values)

[<Theory; ClassData(typeof<Differences>)>]
let ``A difference has its measured values, a repair that holds and a command`` paper item (values: string[]) =
    let found = find paper item

    let text =
        String.concat "\n" [ found.Computed; found.Range; found.Counterexample; found.Repair ]

    Assert.Equal("differs", found.Status)
    Assert.All(values, fun value -> Assert.Contains(value, text))
    Assert.Matches(@"That held( in all \d+ cases)?\.$", found.Repair)
    Assert.StartsWith("sidelobe ", found.Command)

[<Fact>]
let ``Everything else is reproduced, but for the summaries of other authors' work`` () =
    let having status =
        [ for item in items.Value do
              if item.Status = status then
                  item.Paper, item.Item ]

    Assert.Equal<_ list>([ for paper, item, _ in differences -> paper, item ], having "differs")
    Assert.Equal(4, (having "not-checked").Length)
    Assert.Equal(items.Value.Length, (items.Value |> Array.distinctBy (fun item -> item.Paper, item.Item)).Length)

[<Fact>]
let ``Table III has twelve rows, and one block holds at composite lengths`` () =
    Assert.StartsWith("It held in all 12 cases.", (find "tian" "Table III").Computed)
    Assert.Contains("216, 1296, 7776, 1000, 3375", (find "kumar" "Section V, open problem").Range)

[<Fact>]
let ``An unknown paper is refused with the known names`` () =
    Draw.refuses "No paper is named 'chu': there are pei, popovic, tian, kumar." (fun () -> Audit.Run "chu")
