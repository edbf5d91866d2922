using EmgForce.Models;

namespace EmgForce.Control.Native;

/// <summary>Decodes a hop in one step, since no frame waits on the loop.</summary>
internal sealed class NativeDecoder(Model model, NativeKernel kernel, bool separateMuscles = false)
    : Decoder(model, separateMuscles, kernel)
{
    public override bool Step()
    {
        while (!base.Step())
        {
        }

        return true;
    }
}
