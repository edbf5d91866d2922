namespace EmgForce.Control.Calibration.Learning;

/// <summary>Some of a log's blocks. They share one view, so a block is valid only until the next is asked for.</summary>
internal sealed class BlockList(Block view, short[] indices)
{
    public readonly int Length = indices.Length;

    public Block this[int index] => view.At(indices[index]);
}
