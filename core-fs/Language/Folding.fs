namespace Sidelobe.Core.Language

open System.Collections.Generic
open Sidelobe.Core

/// Does once for a set whatever in a formula is the same for all its entries. The result has the value and the faults
/// of the original: a part that cannot be evaluated stays, since a condition may never reach it.
[<RequireQualifiedAccess>]
module internal Folding =
    /// Sums and products over constant ranges are written out, up to this many parts in all.
    [<Literal>]
    let private Unrolled = 20000L

    let rec private balanced (at: Place) (operator: Operator) (parts: Expression[]) : Expression =
        if parts.Length = 1 then
            parts[0]
        else
            let half = parts.Length / 2

            Expression.make
                at
                (Binary(operator, balanced at operator parts[.. half - 1], balanced at operator parts[half..]))

    /// The operator that joins the terms of a gathering, and its value for none.
    let private joiner (gathering: Gathering) : (Operator * int) option =
        match gathering with
        | Sum -> Some(Add, 0)
        | Product -> Some(Multiply, 1)
        | Every -> Some(And, 1)
        | Any -> Some(Or, 0)
        | Table -> None

    /// The expression with the names that `bindings` knows replaced by their values.
    let specialise (bindings: Bindings) (expression: Expression) : Expression =
        let meter = Meter()
        let room = ref Unrolled
        // A named part is one object wherever it is used.
        let shared = Dictionary<Expression, Expression>(HashIdentity.Reference)

        let rec fold (locals: Map<string, Datum option>) (e: Expression) : Expression =
            if e.Names |> Set.exists locals.ContainsKey then
                evaluate locals e
            else
                if not (shared.ContainsKey e) then
                    shared[e] <- evaluate Map.empty e

                shared[e]

        and evaluate (locals: Map<string, Datum option>) (e: Expression) : Expression =
            let known (name: string) =
                locals.TryFind name |> Option.defaultWith (fun () -> bindings name)

            match e.Node with
            | Name name -> known name |> Option.map (Expression.constant e.Place) |> Option.defaultValue e
            | _ when meter.Steps <= Budget.Steps && e.Names |> Set.forall (known >> Option.isSome) ->
                try
                    Expression.constant e.Place (Evaluator(known, meter).Value e)
                with :? BadInputException ->
                    descend locals e
            | _ -> descend locals e

        and descend (locals: Map<string, Datum option>) (e: Expression) : Expression =
            let part, make = fold locals, Expression.make e.Place

            match e.Node with
            | Constant _
            | Name _ -> e
            | Negate a -> make (Negate(part a))
            | Not a -> make (Not(part a))
            | Binary(operator, a, b) -> make (Binary(operator, part a, part b))
            | Entry(vector, index) -> make (Entry(part vector, part index))
            | Call(called, arguments) -> make (Call(called, Array.map part arguments))
            | Listed stretches ->
                make (Listed [| for s in stretches -> { First = part s.First; Last = Option.map part s.Last } |])
            | Conditional(test, yes, no) ->
                match part test with
                | { Node = Constant(Whole truth) } -> part (if truth.IsZero then no else yes)
                | folded -> make (Conditional(folded, part yes, part no))
            | Gather(gathering, variable, first, last, body) ->
                let low, high = part first, part last

                match joiner gathering, low.Node, high.Node with
                | Some(operator, empty), Constant(Whole a), Constant(Whole b) when
                    (b - a + 1I) * bigint body.Size <= bigint room.Value
                    ->
                    room.Value <- room.Value - int64 (max 0I (b - a + 1I)) * int64 body.Size
                    let terms = [| for i in a..b -> fold (locals.Add(variable, Some(Whole i))) body |]

                    let start =
                        if terms.Length < 2 then
                            [| Expression.constant e.Place (Datum.ofInt empty) |]
                        else
                            [||]

                    balanced e.Place operator (Array.append start terms)
                | _ -> make (Gather(gathering, variable, low, high, fold (locals.Add(variable, None)) body))

        fold Map.empty expression
