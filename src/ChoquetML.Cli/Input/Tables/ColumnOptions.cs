namespace ChoquetML.Cli.Input.Tables;

/// <summary>What a file's columns are for. Columns are given by name or number; whatever is null is guessed.</summary>
internal sealed record ColumnOptions
{
    /// <summary>False for an anomaly detector.</summary>
    public bool HasLabel { get; init; } = true;

    /// <summary>The columns whose cells go to <see cref="Table.Kept"/>.</summary>
    public IReadOnlyList<string> Keep { get; init; } = [];

    public string? Label { get; init; }

    public string? Group { get; init; }

    public string? Id { get; init; }

    public string? Weight { get; init; }

    /// <summary>The column that puts the rows in order. It is a feature too, unless it is ignored.</summary>
    public string? Time { get; init; }

    public IReadOnlyList<string> Ignore { get; init; } = [];

    public IReadOnlyList<string> Categorical { get; init; } = [];

    public IReadOnlyList<string> Numeric { get; init; } = [];

    public IReadOnlyList<string> Text { get; init; } = [];

    /// <summary>Whether a trainer that learns from words will get the table.</summary>
    public bool KeepsWords { get; init; }

    public LabelKind? Task { get; init; }

    /// <summary>Set when one command line serves several files, which need not all have the listed columns.</summary>
    public bool ListsMayNameAbsentColumns { get; init; }
}
