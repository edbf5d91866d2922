using System;

namespace EmgForce.Models;

/// <summary>What a layer multiplies: its present inputs and, if it is dilated, before them those of so many hops ago.</summary>
internal class LayerInputs(DenseLayer layer, int dilation, int[] present)
{
    public readonly int[] Present = present;
    public readonly int[] Ring = new int[dilation * present.Length];
    public readonly int[] Taps = dilation == 0 ? present : new int[layer.Columns];

    private int _oldest;

    /// <summary>Sets the oldest inputs beside the present ones, which then take their place in the ring.</summary>
    public void Gather()
    {
        int[] now = Present;
        int width = now.Length, oldest = _oldest;
        Array.Copy(Ring, oldest, Taps, 0, width);
        Array.Copy(now, 0, Taps, width, width);
        Array.Copy(now, 0, Ring, oldest, width);
        _oldest = (oldest + width) % Ring.Length;
    }
}
