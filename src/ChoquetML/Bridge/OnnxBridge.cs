using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Microsoft.ML.Model.OnnxConverter;

namespace ChoquetML.Bridge;

/// <summary>The graph that ML.NET is writing, in which columns are values too.</summary>
internal interface IOnnxTarget : IGraphSink
{
    /// <summary>The value that holds a column; null if the step that makes it could not be exported.</summary>
    string? ValueOf(string column);

    void SetColumn(string column, DataViewType type, string value);

    /// <summary>A value with the place of each text in a list, or -1.</summary>
    string PlaceOf(string texts, IReadOnlyList<string> list);
}

/// <summary>
/// <c>ConvertToOnnx</c> walks back through views of an internal kind, and takes any other view for the data source. This makes
/// a view one of that kind.
/// </summary>
internal static class OnnxBridge
{
    private const string ConverterAssembly = "Microsoft.ML.OnnxConverter";
    private const int LeastOperatorSet = 11;

    /// <summary>If ML.NET has changed that kind, this gives the view as it is, and only an export fails.</summary>
    public static IDataView Exportable(IDataView view, IDataView source, Action<IOnnxTarget> export)
    {
        try
        {
            return MlNetBridge.Guard(() => Wrap(view, source, export));
        }
        catch (NotSupportedException) when (!IsCalledByConverter())
        {
            return view;
        }
    }

    public static ElementType ElementTypeOf(DataViewType type) =>
        type is TextDataViewType ? ElementType.String : Enum.Parse<ElementType>(type.RawType.Name);

    // Inlined, it would load the internal types before the guard is up.
    [MethodImpl(MethodImplOptions.NoInlining)]
    [SuppressMessage("Performance", "CA1859", Justification = "The concrete type must not appear in a signature.")]
    private static IDataView Wrap(IDataView view, IDataView source, Action<IOnnxTarget> export) =>
        new ExportableView(view, source, export);

    // The converter would take a plain view for the data source, and silently write a graph without the model.
    private static bool IsCalledByConverter() =>
        Array.Exists(new StackTrace().GetFrames(), frame =>
            frame.GetMethod()?.Module.Assembly.GetName().Name == ConverterAssembly
        );

    private sealed class ExportableView(IDataView view, IDataView source, Action<IOnnxTarget> export) : ITransformCanSaveOnnx
    {
        public IDataView Source => source;

        public bool CanShuffle => view.CanShuffle;

        public DataViewSchema Schema => view.Schema;

        public long? GetRowCount() => view.GetRowCount();

        public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
            view.GetRowCursor(columnsNeeded, rand);

        public DataViewRowCursor[] GetRowCursorSet(
            IEnumerable<DataViewSchema.Column> columnsNeeded,
            int n,
            Random? rand = null
        ) => view.GetRowCursorSet(columnsNeeded, n, rand);

        /// <summary>Saying no would only log a warning, and leave the model out of the graph.</summary>
        public bool CanSaveOnnx(OnnxContext ctx) => true;

        public void SaveAsOnnx(OnnxContext ctx) =>
            MlNetBridge.Guard(() =>
            {
                ctx.CheckOpSetVersion(LeastOperatorSet, "ChoquetKnn");
                export(new Target(ctx));
                return ctx;
            });

        public void Save(ModelSaveContext ctx) =>
            throw new NotSupportedException("A data view cannot be saved as a model. Save the transformer that made it.");
    }

    private sealed class Target(OnnxContext context) : IOnnxTarget
    {
        private int _names;

        public string? ValueOf(string column) => context.ContainsColumn(column) ? context.GetVariableName(column) : null;

        public void SetColumn(string column, DataViewType type, string value) =>
            context.CreateNode("Identity", [value], [context.AddIntermediateVariable(type, column)], NewNodeName(), domain: "");

        public string PlaceOf(string texts, IReadOnlyList<string> list)
        {
            string places = NewValue();
            var node = context.CreateNode("LabelEncoder", [texts], [places], NewNodeName());
            node.AddAttribute("keys_strings", list);
            node.AddAttribute("values_int64s", Enumerable.Range(0, list.Count).Select(place => (long)place));
            node.AddAttribute("default_int64", -1L);
            return places;
        }

        public string Constant(double[] values, long[] shape) => context.AddInitializer(values, shape, NextName());

        public string Constant(long[] values, long[] shape) => context.AddInitializer(values, shape, NextName());

        public string[] Node(string operation, string[] inputs, int outputs, (string Name, object Value)[] attributes)
        {
            string[] names = [.. Enumerable.Range(0, outputs).Select(_ => NewValue())];
            var node = context.CreateNode(operation, inputs, names, NewNodeName(), domain: "");
            foreach (var (name, value) in attributes)
            {
                if (value is long[] list)
                {
                    node.AddAttribute(name, list);
                }
                else
                {
                    node.AddAttribute(name, (long)value);
                }
            }

            return names;
        }

        private string NewValue() => context.AddIntermediateVariable(null, NextName(), skip: true);

        private string NewNodeName() => context.GetNodeName(NextName());

        // ML.NET makes a name unique by trying every number in turn, which is slow for thousands with one prefix.
        private string NextName()
        {
            _names++;
            return $"choquet.{_names}.";
        }
    }
}
