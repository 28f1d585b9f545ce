using ChoquetML.Core.Common.Models;
using ChoquetML.Features;

namespace ChoquetML.Model;

/// <summary>Numbers the different vectors of the training rows' texts and embeddings, in the order in which they appear.</summary>
internal sealed class VectorCollector(FeatureLayout layout)
{
    private readonly Dictionary<SparseVector, int>[] _places =
    [
        .. layout.Vectors.Select(_ => new Dictionary<SparseVector, int>()),
    ];

    /// <summary>The vectors of the row that is being read.</summary>
    public SparseVector[] Current { get; } = new SparseVector[layout.Vectors.Count];

    /// <summary>Keeps the current vectors, and writes their numbers into their row.</summary>
    public void AddTo(Span<float> row)
    {
        for (int i = 0; i < Current.Length; i++)
        {
            bool isEmpty = Current[i].Slots.Length == 0;
            if (!isEmpty)
            {
                _places[i].TryAdd(Current[i], _places[i].Count);
            }

            row[layout.Vectors[i].Place] = isEmpty ? float.NaN : _places[i][Current[i]];
        }
    }

    public VectorColumn[] Columns() =>
        [
            .. layout.Vectors.Zip(_places, (slots, places) =>
                new VectorColumn(
                    slots.Place,
                    slots.Meaning,
                    slots.Length,
                    [.. places.OrderBy(each => each.Value).Select(each => each.Key)]
                )
            ),
        ];
}
