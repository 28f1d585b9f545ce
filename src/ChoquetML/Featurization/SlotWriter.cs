using System.Runtime.InteropServices;
using Microsoft.ML.Data;

namespace ChoquetML.Featurization;

/// <summary>Collects the slots of one row in rising order. Those that are passed over are 0, and cost nothing.</summary>
internal sealed class SlotWriter(int length)
{
    // A sparse vector takes an index beside each value.
    private const int SlotsPerStoredValue = 2;

    private readonly List<int> _indices = [];
    private readonly List<float> _values = [];

    public void Add(int slot, float value)
    {
        _indices.Add(slot);
        _values.Add(value);
    }

    public void Clear()
    {
        _indices.Clear();
        _values.Clear();
    }

    public void CopyTo(ref VBuffer<float> vector)
    {
        bool isDense = length <= SlotsPerStoredValue * _values.Count;
        var editor = VBufferEditor.Create(ref vector, length, isDense ? length : _values.Count);
        if (isDense)
        {
            editor.Values.Clear();
            for (int i = 0; i < _values.Count; i++)
            {
                editor.Values[_indices[i]] = _values[i];
            }
        }
        else
        {
            CollectionsMarshal.AsSpan(_indices).CopyTo(editor.Indices);
            CollectionsMarshal.AsSpan(_values).CopyTo(editor.Values);
        }

        vector = editor.Commit();
    }
}
