using ChoquetML;
using ChoquetML.Bridge;

namespace Microsoft.ML;

/// <summary>Adds <c>LoadTable</c> to ML.NET's data operations.</summary>
public static class TableFileCatalog
{
    /// <summary>
    /// Reads a table into memory: delimited text, Excel, JSON, Parquet, ARFF or LIBSVM, also inside a gzip file or a zip.
    /// </summary>
    /// <remarks>
    /// A column of plain numbers is <see cref="float"/>, or <see cref="double"/> if floats would blur it, with NaN for no value. One
    /// of only true and false is <see cref="bool"/>. Any other is text as it was written, and empty for no value;
    /// <c>FeaturizeTable</c> reads its units, dates and categories.
    /// </remarks>
    /// <param name="catalog">The data operations.</param>
    /// <param name="path">The file, or a folder of Parquet files. Its content shows its format.</param>
    /// <param name="options">Overrides for what is guessed.</param>
    /// <exception cref="TableException">The file cannot be read as a table, or could be read in two ways.</exception>
    public static IDataView LoadTable(this DataOperationsCatalog catalog, string path, TableOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        options ??= new();
        using var channel = MlNetBridge.EnvironmentOf(catalog).Register("LoadTable").Start("Reading");
        using var reader = TableReader.Open(path, options with { OnNotice = options.OnNotice + (notice => notice.Log(channel)) });
        return reader.Read();
    }
}
