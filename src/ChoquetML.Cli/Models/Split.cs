using ChoquetML.Cli.Input.Tables;

namespace ChoquetML.Cli.Models;

/// <summary>Labelled rows to train on, and labelled rows to test on.</summary>
internal sealed record Split(Table Training, int[] TrainingRows, Table Test, int[] TestRows)
{
    public bool IsOfOneTable => ReferenceEquals(Training, Test);
}
