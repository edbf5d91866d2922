using EmgForce.Binary;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;
using EmgForce.Models;

namespace EmgForce.Control.Storage;

/// <summary>
/// Two model slots, each a file and a tag. Nothing ever writes to the active slot, so a power cut leaves it whole; the
/// other takes over when its tag has been written. A trial has a third file, which no tag vouches for and no boot reads.
/// Refusals are <see cref="BadDataException"/>s. Use it only while the limb is still.
/// </summary>
internal sealed class ModelStore(Device device, IStorage storage, IChecksum checksum)
{
    private const string TrialName = "trial";

    public SlotTag? Active;
    public SlotTag? Previous;

    /// <summary>What runs in place of the active model, if anything does.</summary>
    public SlotTag? Trial;

    /// <summary>That of the model which runs.</summary>
    public byte[]? Description;

    /// <summary>Whether boot passed over a model that was damaged or no longer fitted.</summary>
    public bool Skipped;

    private Upload? _upload;
    private int _spare;
    private int _generation;

    public IKeepAlive? KeepAlive => storage as IKeepAlive;

    public void Boot()
    {
        SlotTag?[] tags = [ReadTag(0), ReadTag(1)];
        int newest = GenerationOf(tags[1]) > GenerationOf(tags[0]) ? 1 : 0;
        _generation = GenerationOf(tags[newest]);
        if (TryInstall(newest, tags[newest]))
        {
            Previous = tags[_spare];
        }
        else
        {
            TryInstall(1 - newest, tags[1 - newest]);
        }
    }

    public void RequireFit(ModelNeeds needs, int size)
    {
        if (ModelFit.Misfit(needs, size, device.Board) is { } reason)
        {
            throw new BadDataException(reason);
        }
    }

    /// <summary>Gives up the previous model to make room, so call <see cref="RequireFit"/> first.</summary>
    public Upload Begin(int size, int id)
    {
        Previous = null;
        _upload?.Revoke();
        BadDataException.Require(storage.Write(TagName(_spare), new byte[1], 0, 0, append: false), Upload.WriteFailed);
        _upload = new Upload(storage, FileName(_spare), size, id);
        return _upload;
    }

    /// <summary>Puts a whole file into the spare slot, ready for <see cref="Commit"/>.</summary>
    public Upload Write(byte[] file, ModelNeeds needs)
    {
        RequireFit(needs, file.Length);
        Upload upload = Begin(file.Length, new ByteReader(file, file.Length - sizeof(int), sizeof(int)).ReadInt32());
        upload.Append(0, file, 0, file.Length);
        return upload;
    }

    public void Commit(Upload upload, ModelNeeds needs, ModelOrigin origin = ModelOrigin.Placed) => Switch(
        new SlotTag(upload.Size, upload.Id, LimbId(), needs) { Origin = origin }, ModelFile.Read(upload.ReadBack(checksum), KeepAlive));

    public Upload BeginTrial(int size, int id) => new(storage, TrialName, size, id);

    public void CommitTrial(Upload upload, ModelNeeds needs)
    {
        Model model = ModelFile.Read(upload.ReadBack(checksum), KeepAlive);
        RequireAnnounced(needs, model);
        Run(model, needs.LimbDofs, new SlotTag(upload.Size, upload.Id, LimbId(), needs));
    }

    /// <summary>Puts the active model back.</summary>
    public void EndTrial()
    {
        if (Trial == null)
        {
            return;
        }

        Run(null, new int[0], null);
        if (!TryInstall(1 - _spare, Active))
        {
            Active = null;
        }
    }

    /// <summary>For the wearer, who may take back what the button has learned but not a deploy.</summary>
    public void Undo()
    {
        switch (Active == null ? ModelOrigin.Placed : Active.Origin)
        {
            case ModelOrigin.Adapted:
                Rollback();
                break;
            case ModelOrigin.Built:
                Erase();
                break;
            default:
                throw new BadDataException("there is no recalibration to undo");
        }
    }

    public void Rollback()
    {
        SlotTag tag = Previous ?? throw new BadDataException("there is no previous model");
        tag.Origin = ModelOrigin.Placed;
        Switch(tag, Load(_spare, tag));
    }

    public byte[]? ReadActive() => Active == null ? null : ReadFile(1 - _spare, Active);

    private static int GenerationOf(SlotTag? tag) => tag == null ? 0 : tag.Generation;

    private static string FileName(int slot) => "model" + slot;

    private static string TagName(int slot) => "tag" + slot;

    private static void RequireAnnounced(ModelNeeds needs, Model model) =>
        BadDataException.Require(needs.Describes(model), "it is not the model that was announced");

    private SlotTag? ReadTag(int slot)
    {
        byte[]? file = storage.Read(TagName(slot));
        SlotTag? tag = SlotTag.Read(file);
        Skipped |= tag == null && file != null && file.Length > 0;
        return tag;
    }

    private byte[] ReadFile(int slot, SlotTag tag) => Upload.ReadChecked(storage, checksum, FileName(slot), tag.Size, tag.Id)
        ?? throw new BadDataException("the stored model is damaged");

    private Model Load(int slot, SlotTag tag)
    {
        BadDataException.Require(tag.LimbId == LimbId(), "it was deployed for a limb with other DoF");
        RequireFit(tag.Needs, tag.Size);
        return ModelFile.Read(ReadFile(slot, tag), KeepAlive);
    }

    private bool TryInstall(int slot, SlotTag? tag)
    {
        if (tag == null)
        {
            return false;
        }

        try
        {
            Install(slot, tag, Load(slot, tag));
            return true;
        }
        catch (BadDataException)
        {
            Skipped = true;
            return false;
        }
    }

    private void Switch(SlotTag tag, Model model)
    {
        RequireAnnounced(tag.Needs, model);
        _generation++;
        tag.Generation = _generation;
        byte[] bytes = tag.ToBytes();

        // What reads back decides, whatever the write reports, because that is what the next boot will go by.
        storage.Write(TagName(_spare), bytes, 0, bytes.Length, append: false);
        SlotTag? stored = SlotTag.Read(storage.Read(TagName(_spare)));
        BadDataException.Require(stored != null && stored.Generation == tag.Generation, Upload.WriteFailed);
        Previous = Active;
        Skipped = false;
        Install(_spare, tag, model);
    }

    /// <summary>Leaves no model. The other slot cannot take over at boot: it held none that ran when this one was built.</summary>
    private void Erase()
    {
        string name = TagName(1 - _spare);
        storage.Write(name, new byte[1], 0, 0, append: false);
        BadDataException.Require(SlotTag.Read(storage.Read(name)) == null, Upload.WriteFailed);
        Active = null;
        Previous = null;
        Run(null, new int[0], null);
    }

    private void Install(int slot, SlotTag tag, Model model)
    {
        Active = tag;
        _spare = 1 - slot;
        Run(model, tag.Needs.LimbDofs, null);
    }

    private void Run(Model? model, int[] limbDofs, SlotTag? trial)
    {
        Trial = trial;
        Description = model?.Description;
        device.Status.OnTrial = trial != null;
        KeepAlive?.Serve();
        device.Install(model, limbDofs);
        KeepAlive?.Serve();
    }

    private int LimbId()
    {
        var names = new ByteWriter();
        foreach (DofSetup dof in device.Board.Limb.Dofs)
        {
            names.WriteText(dof.Name);
        }

        return checksum.Compute(names.ToArray(), 0, names.Length);
    }
}
