namespace QFidelity.Planning;

/// <summary>What a live run decides once, before its first shot.</summary>
/// <param name="LowerRisk">The lower end's part of the risk.</param>
/// <param name="PlannedDraws">The draws that a nominal device should need.</param>
/// <param name="Budget">How far it may go.</param>
internal sealed record RunTerms(double LowerRisk, double PlannedDraws, RunBudget Budget);
