namespace ChoquetML.Cli.Reports.Predictions;

/// <summary>
/// Writes predictions as they come. Nothing is written before the first, so a file that fails at once leaves no output.
/// </summary>
internal abstract class PredictionWriter : IDisposable
{
    private bool _started;

    /// <summary>Writes a data row, counted from 1, with its cells in the columns that are copied to the output.</summary>
    public void Write(long row, string[] kept, RowPrediction prediction)
    {
        Start();
        WriteRow(row, kept, prediction);
    }

    public void Finish()
    {
        Start();
        WriteEnd();
        Flush();
    }

    public abstract void Flush();

    public virtual void Dispose() { }

    protected abstract void WriteStart();

    protected abstract void WriteRow(long row, string[] kept, RowPrediction prediction);

    protected virtual void WriteEnd() { }

    private void Start()
    {
        if (!_started)
        {
            _started = true;
            WriteStart();
        }
    }
}
