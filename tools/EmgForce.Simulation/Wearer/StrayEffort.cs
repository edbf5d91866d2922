namespace EmgForce.Simulation.Wearer;

/// <summary>What the forearm does that belongs to no DoF, and so is to move nothing. The default is none.</summary>
/// <param name="Deviation">From -1 to 1. Positive bends the wrist towards the thumb, negative towards the little finger.</param>
/// <param name="Clench">From 0 to 1: every muscle pulls against its antagonists.</param>
internal readonly record struct StrayEffort(double Deviation, double Clench);
