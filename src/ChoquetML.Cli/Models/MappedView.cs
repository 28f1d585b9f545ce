using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>
/// A transformer's output, row by row on the calling thread. ML.NET's own views pass every row through threads and queues,
/// which costs more than a search does, and ignores <c>--threads</c>.
/// </summary>
internal sealed class MappedView(IRowToRowMapper mapper, IDataView input) : IDataView
{
    public bool CanShuffle => false;

    public DataViewSchema Schema => mapper.OutputSchema;

    public static IDataView Of(ITransformer transformer, IDataView input) =>
        transformer.IsRowToRowMapper
            ? new MappedView(transformer.GetRowToRowMapper(input.Schema), input)
            : transformer.Transform(input);

    public long? GetRowCount() => input.GetRowCount();

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null)
    {
        DataViewSchema.Column[] active = [.. columnsNeeded];
        var source = input.GetRowCursor(mapper.GetDependencies(active));
        return new Cursor(source, mapper.GetRow(source, active));
    }

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [GetRowCursor(columnsNeeded)];

    private sealed class Cursor(DataViewRowCursor source, DataViewRow row) : DataViewRowCursor
    {
        public override long Position => source.Position;

        public override long Batch => source.Batch;

        public override DataViewSchema Schema => row.Schema;

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) => row.GetGetter<TValue>(column);

        public override ValueGetter<DataViewRowId> GetIdGetter() => source.GetIdGetter();

        public override bool IsColumnActive(DataViewSchema.Column column) => row.IsColumnActive(column);

        public override bool MoveNext() => source.MoveNext();

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                row.Dispose();
                source.Dispose();
            }

            base.Dispose(disposing);
        }
    }
}
