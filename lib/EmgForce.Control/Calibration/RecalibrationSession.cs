using EmgForce.Control.Calibration.Learning;
using EmgForce.Control.Native;
using EmgForce.Control.Storage;
using EmgForce.Devices.Actuators;
using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control.Calibration;

/// <summary>All that one recalibration holds, so that an idle board holds none of it.</summary>
internal sealed class RecalibrationSession
{
    public readonly RecalibrationScript Script;
    public readonly int[] LimbDofs;
    public Adaptation? Adaptation;

    // The accepted model on its way into flash. Each form is let go once the next exists, for the heap's sake.
    public Model? Result;
    private byte[]? _file;
    private Upload? _upload;
    private ModelNeeds? _needs;

    private readonly Device _device;
    private readonly Model? _old;

    public RecalibrationSession(Device device, SlotTag? active)
    {
        _device = device;
        _old = active == null ? null : device.Running;
        LimbDofs = active == null ? EveryDof(device.Board.Limb) : active.Needs.LimbDofs;
        Script = new RecalibrationScript(device, LimbDofs, withPairs: _old != null);
    }

    /// <summary>Runs the old model's filters alone. Its limits would take a turned cuff for a fault, so they are left out too.</summary>
    public void Listen()
    {
        FrontEndSetup frontEnd = _device.Board.FrontEnd;
        if (_old != null)
        {
            _device.Install(UntrainedPipeline.Over(_old.Signal, _old.Shaping), LimbDofs);
            Adaptation = new Adaptation(_old, _device.Parts.Accelerator is { } accelerator ? new NativeKernel(accelerator) : null);
            return;
        }

        string[] names = new string[LimbDofs.Length];
        for (int dof = 0; dof < names.Length; dof++)
        {
            names[dof] = _device.Board.Limb.Dofs[dof].Name;
        }

        _device.Install(null, new int[0]);
        Adaptation = new Adaptation(_device.Running, frontEnd.MainsHz, names);
    }

    /// <summary>Shrinks the pipeline to one channel, which leaves its heap and its time to the arithmetic.</summary>
    public void StopListening() => _device.Install(UntrainedPipeline.For(_device.Board.FrontEnd, 1), new int[0]);

    public void PutOldModelBack() => _device.Install(_old, _old == null ? new int[0] : LimbDofs);

    /// <summary>Whether an electrode is lifted, flat or railed, bar those that the old model never listened to.</summary>
    public bool HasPoorContact()
    {
        byte[] conditions = _device.Status.Conditions;
        int used = _old == null ? -1 : _old.Inputs.Losses.UsedMask;
        for (int channel = _device.Running.Signal.Channels; --channel >= 0;)
        {
            if (conditions[channel] is > (int)ChannelCondition.Good and < (int)ChannelCondition.Mains && ((used >> channel) & 1) != 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Does one of the stages of storing <see cref="Result"/>, and returns true after the last, which installs it.</summary>
    /// <exception cref="Binary.BadDataException">It does not fit, or flash failed. The old model is still the active one.</exception>
    public bool StepSaving(ModelStore models)
    {
        if (Result != null)
        {
            Result.Amplifier = _old == null ? (int)_device.FrontEnd.Kind : Result.Amplifier;
            _needs = ModelNeeds.Of(Result, LimbDofs);
            _file = ModelFile.Write(Result, models.KeepAlive);
            Result = null;
        }
        else if (_file != null)
        {
            _upload = models.Write(_file, _needs!);
            _file = null;
        }
        else
        {
            models.Commit(_upload!, _needs!, _old == null ? ModelOrigin.Built : ModelOrigin.Adapted);
            return true;
        }

        return false;
    }

    private static int[] EveryDof(LimbSetup limb)
    {
        int[] dofs = new int[limb.Dofs.Length < Model.MaxDofs ? limb.Dofs.Length : Model.MaxDofs];
        for (int dof = 0; dof < dofs.Length; dof++)
        {
            dofs[dof] = dof;
        }

        return dofs;
    }
}
