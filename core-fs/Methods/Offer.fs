namespace Sidelobe.Core.Methods

open Sidelobe.Core.Claims

/// Whether the entries will turn out to have the structure that an offer needs. If not, its finding is `Unfit`.
type internal Fit =
    | Certain
    /// The rows that were probed have it.
    | Likely
    /// Nothing points to it, but looking costs little.
    | Unlikely

/// A method's way to settle one problem: one pass, or a chain of them.
[<NoComparison; NoEquality; RequireQualifiedAccess>]
type internal Offer =
    {
        /// All of the work as one pass, with the method's name, its evidence and its likely cost.
        Whole: Pass
        /// The work as the planner runs it.
        Inquiry: Inquiry<Finding>
        Fit: Fit
    }

/// What the planner tells a method about the methods that stand before it in the list.
[<NoComparison; NoEquality; RequireQualifiedAccess>]
type internal Rivals =
    {
        /// The estimated time of their cheapest offer. A search for structure should cost far less.
        Seconds: float
        /// Settles another problem by those methods, with proof. A reduction hands its smaller problems to this.
        Solve: Problem -> Inquiry<Finding>
    }

/// A method offers to settle a problem, or declines. `Planner.methods` lists them.
type internal Method = Rivals -> Problem -> Offer option

[<RequireQualifiedAccess>]
module internal Offer =
    let ofPass (fit: Fit) (pass: Pass) : Offer =
        { Offer.Whole = pass; Offer.Inquiry = Inquiry.ofPass pass; Offer.Fit = fit }

    /// A proof in several passes. Every pass takes the method's name.
    let ofChain (name: string) (fit: Fit) (chain: Inquiry<Finding>) : Offer =
        let named (pass: Pass) = { pass with Method = name }

        let chain =
            chain
            |> Inquiry.mapSteps (fun step -> { step with Pass = named step.Pass; Later = List.map named step.Later })

        { Offer.Whole =
            { Method = name
              Evidence = Proof
              Shards = 1L
              Seconds = Inquiry.seconds chain
              Bytes = Pass.mostBytes (Inquiry.forecast chain)
              Run = fun _ cancel -> Inquiry.runOn 1 cancel chain }
          Offer.Inquiry = chain
          Offer.Fit = fit }

    /// Goes on from a finding, unless it says that the entries do not fit.
    let ifFit (next: Finding -> Inquiry<Finding>) (inquiry: Inquiry<Finding>) : Inquiry<Finding> =
        inquiry
        |> Inquiry.bind (fun finding -> if finding.Unfit then Done Finding.unfit else next finding)
