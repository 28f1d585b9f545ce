namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>Rows, with a model's scores of each.</summary>
internal sealed record ScoredRows(RowMatrix<float> Rows, RowMatrix<float> Scores);
