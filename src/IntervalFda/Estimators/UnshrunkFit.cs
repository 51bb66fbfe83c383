namespace IntervalFda.Estimators;

/// <summary>
/// A fit's regressions with nothing that pulls them toward 0: no penalty, components, constraint or draws. Confidence
/// intervals are centred on it, since only then are they for the true β.
/// </summary>
/// <param name="Coefficients">In the layout of the fit's own.</param>
/// <param name="Sources">The residuals that make them uncertain.</param>
/// <param name="IsDetermined">For each row, whether the data tell it apart from the others.</param>
internal sealed record UnshrunkFit(Matrix Coefficients, ErrorSource[] Sources, bool[] IsDetermined);

/// <summary>Errors E in one regression move the coefficients by Readout × Spanᵀ × E.</summary>
/// <param name="Span">Orthonormal columns that span the regressors, with a row for each curve.</param>
/// <param name="Residuals">A row for each curve, and the coefficients' columns.</param>
/// <param name="Readout">A row for each row of the coefficients.</param>
internal sealed record ErrorSource(Matrix Span, Matrix Residuals, Matrix Readout);
