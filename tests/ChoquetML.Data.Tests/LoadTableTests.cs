using System.IO.Compression;
using System.Text;

namespace ChoquetML.Data.Tests;

/// <summary>The public API as a program meets it. The tool's tests go through every format and layout.</summary>
public sealed class LoadTableTests : IDisposable
{
    private const string Mixed =
        "size;price;code;stamp;ok;note\n1,5;3 €;01234;1700000001;true;a\nNA;4 €;90210;1700000002;FALSE;NA\n2;5 €;02110;1700000003;true;b\n";

    private readonly MLContext _ml = new(0);
    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Fact]
    public void AColumnGetsATypeOnlyWhereNothingIsLost()
    {
        var data = Load(Mixed);
        Assert.Equal("Single String String Double Boolean String", string.Join(' ', data.Schema.Select(column => column.Type)));
        Assert.Equal([1.5f, float.NaN, 2], data.GetColumn<float>("size"));
        Assert.Equal([1700000001, 1700000002, 1700000003], data.GetColumn<double>("stamp"));
        Assert.Equal([true, false, true], data.GetColumn<bool>("ok"));
        Assert.Equal(["a", "NA", "b"], data.GetColumn<string>("note"));
        Assert.Equal(["1,5", "", "2"], Load(Mixed, new() { TextColumns = ["Size"] }).GetColumn<string>("size"));
    }

    [Fact]
    public void CursorsKeepTheContract()
    {
        var data = Load(Mixed);
        var (size, note) = (data.Schema["size"], data.Schema["note"]);
        using var cursor = data.GetRowCursor([note]);
        var getter = cursor.GetGetter<ReadOnlyMemory<char>>(note);
        ReadOnlyMemory<char> text = default;
        Assert.Equal(
            (3, -1, true, false),
            (data.GetRowCount(), cursor.Position, cursor.IsColumnActive(note), cursor.IsColumnActive(size))
        );
        Assert.Throws<InvalidOperationException>(() => getter(ref text));
        Assert.Throws<ArgumentException>(() => cursor.GetGetter<float>(size));
        Assert.Throws<InvalidOperationException>(() => cursor.GetGetter<float>(note));

        // A getter may be called twice for a row or not at all, and what it gave stays as it was.
        Assert.True(cursor.MoveNext());
        getter(ref text);
        getter(ref text);
        var first = text;
        Assert.True(cursor.MoveNext() && cursor.MoveNext());
        getter(ref text);
        Assert.Equal(("a", "b", 2), (first.ToString(), text.ToString(), cursor.Position));
        Assert.False(cursor.MoveNext() || cursor.MoveNext());
        Assert.Equal(-1, cursor.Position);

        DataViewRowId[] Ids(params DataViewRowCursor[] cursors) => [.. cursors.SelectMany(IdsOf)];
        Assert.Equal(Ids(data.GetRowCursor([])), Ids(data.GetRowCursorSet([size], 4)));
        Assert.Equal(3, Ids(data.GetRowCursor([])).Distinct().Count());
    }

    [Fact]
    public void SeveralThreadsReadAViewWhoseFileIsGone()
    {
        string[] words = [.. Enumerable.Range(0, 20_000).Select(row => $"word {row}")];
        var data = Load("word,x\n" + string.Concat(words.Select(word => $"{word},1\n")));
        File.Delete(_path);
        Parallel.For(0, 4, _ => Assert.Equal(words, data.GetColumn<string>("word")));
    }

    [Fact]
    public void NoticesAndErrorsAreTypedAndNameOptions()
    {
        var notices = new List<TableNotice>();
        var logged = new List<string>();
        _ml.Log += (_, line) => logged.Add(line.RawMessage);
        Load("Survey of 2024\ny,x\na,100\nb,200\na,300\nTotal,600\n", new() { OnNotice = notices.Add });
        var skipped = notices.Single(notice => notice.Message.Contains("SkipLines", StringComparison.Ordinal));
        Assert.Contains("HasHeader", skipped.Message, StringComparison.Ordinal);
        Assert.Equal(6, notices.Single(notice => notice.IsWarning).Line);
        Assert.Contains(skipped.Message, logged);

        var error = Assert.Throws<TableException>(() => Load("x,y\n1,a\n2,b\n3,a,b\n4,b\n5,a\n"));
        Assert.Equal(4, error.Problems[0].Line);
        Assert.Contains("Separator", error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("--", error.Message, StringComparison.Ordinal);
        Assert.Throws<FileNotFoundException>(() => _ml.Data.LoadTable(_path + ".none"));
        Assert.Throws<ArgumentOutOfRangeException>(() => Load(Mixed, new() { DecimalMark = ';' }));
    }

    [Fact]
    public void TheFeaturizerNamesLinesAndKnowsTheFilesHabitsAfterASplit()
    {
        string text =
            "share;weight;region;class\n"
            + string.Concat(
                Enumerable.Range(0, 40).Select(row => $"0,5;1,{row:000} kg;{(row % 2 == 0 ? "NA" : "EU")};{row % 3}\n")
            );
        var split = _ml.Data.TrainTestSplit(Load(text, new() { NotMissingWords = ["NA"] }), 0.2);
        var featurizer = _ml.Transforms.FeaturizeTable("class").Fit(split.TrainSet);
        Assert.Equal(',', ((Schemas.ValueEncoder)featurizer.Schema.Encoders[1]).Format.DecimalMark);
        Assert.Equal(["EU", "NA"], featurizer.Columns[2].Categories);

        var error = Assert.Throws<TableException>(() =>
            _ml.Transforms.FeaturizeTable("y").Fit(Load("day,y\n01/01/2024,a\n\n01/02/2024,b\n"))
        );
        Assert.Equal(("day", 4), (error.Problems[0].ColumnName, error.Problems[0].Line));
    }

    [Fact]
    public void ALaterFileIsReadInTheTermsOfTraining()
    {
        var featurizer = _ml
            .Transforms.FeaturizeTable("y")
            .Fit(Load("mass,floor,day,y\n2 kg,G,13/01/2024,a\n3 kg,1,14/01/2024,b\n4 kg,2,13/01/2024,a\n5 kg,1,14/01/2024,b\n"));
        Assert.Equal(
            [0.5f, 0, 1, 0, 19],
            featurizer.Transform(Load("day,floor,mass\n01/02/2024,2,500 g\n")).GetColumn<float[]>("Features").Single()
        );
    }

    [Fact]
    public void AGzipFileThatIsCutAnywhereIsRefused()
    {
        using var packed = new MemoryStream();
        for (int member = 0; member < 2; member++)
        {
            using var gzip = new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true);
            gzip.Write(
                Encoding.UTF8.GetBytes(string.Concat(Enumerable.Range(0, 100).Select(row => $"{row * 37 % 101},{row % 2}\n")))
            );
        }

        byte[] bytes = packed.ToArray();
        long? RowsOf(byte[] content)
        {
            File.WriteAllBytes(_path, content);
            return _ml.Data.LoadTable(_path, new() { HasHeader = false }).GetRowCount();
        }

        Assert.Equal((200, 200), (RowsOf(bytes), RowsOf([.. bytes, 0, 0, 0])));
        Assert.All(Enumerable.Range(2, (bytes.Length / 2) - 4), lost =>
            Assert.Throws<TableException>(() => RowsOf(bytes[..^lost]))
        );
    }

    [Fact]
    public void AReaderGivesBlocksOnce()
    {
        using var reader = TableReader.Open(new MemoryStream(Encoding.UTF8.GetBytes(Mixed)), "mixed", new());
        var blocks = reader.ReadBlocks(rowsPerBlock: 2).ToList();
        Assert.Equal(["1,5|", "2"], blocks.Select(block => string.Join('|', block.GetColumn<string>("size"))));
        Assert.Throws<InvalidOperationException>(() => reader.Read());
    }

    private static IEnumerable<DataViewRowId> IdsOf(DataViewRowCursor cursor)
    {
        var getter = cursor.GetIdGetter();
        while (cursor.MoveNext())
        {
            DataViewRowId id = default;
            getter(ref id);
            yield return id;
        }
    }

    private IDataView Load(string text, TableOptions? options = null)
    {
        File.WriteAllText(_path, text);
        return _ml.Data.LoadTable(_path, options);
    }
}
