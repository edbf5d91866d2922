// The methods of EmgForce.Accelerator.Native. No array leaves here without its true length, which the core checks.
#include "EmgForce_Accelerator.h"
#include "EmgForce_Accelerator_EmgForce_Accelerator_Native.h"

#include <string.h>

#include "emg_port.h"

using EmgForce_Accelerator::EmgForce_Accelerator::Native;
using Bytes = CLR_RT_TypedArray_UINT8;
using Shorts = CLR_RT_TypedArray_INT16;
using Ints = CLR_RT_TypedArray_INT32;
using Longs = CLR_RT_TypedArray_INT64;

// The runtime and <stdint.h> spell some types of one size differently, and not alike on every processor.
#define SPAN(type, array) reinterpret_cast<type *>((array).GetBuffer()), (array).GetSize()

static emg_core core;
static emg_queue queue;
static bool attached, started;

static bool Require(bool rule, HRESULT error, HRESULT &hr)
{
    if (!rule) {
        hr = error;
    }
    return rule;
}

static int Checked(int result, HRESULT &hr)
{
    return Require(result >= 0, CLR_E_INVALID_PARAMETER, hr) ? result : 0;
}

static int Flushed(int result)
{
    if (attached) {
        emg_port_flush();
    }
    return result;
}

void Native::Attach(Ints wiring, HRESULT &hr)
{
    emg_wiring copy;
    if (Require(wiring.GetSize() == sizeof copy / sizeof(int32_t), CLR_E_INVALID_PARAMETER, hr) &&
        Require(!attached && !started, CLR_E_INVALID_OPERATION, hr)) {
        memcpy(&copy, wiring.GetBuffer(), sizeof copy);
        attached = Require(emg_port_attach(&copy, &core, &queue), CLR_E_INVALID_OPERATION, hr);
        Flushed(0);
    }
}

void Native::Start(Ints plan, signed int rateHz, HRESULT &hr)
{
    const int mostRateHz = 16000;
    Stop(hr);
    started = Require(rateHz > 0 && rateHz <= mostRateHz, CLR_E_INVALID_PARAMETER, hr) &&
              Require(emg_start(&core, SPAN(int32_t, plan)) == EMG_OK, CLR_E_INVALID_PARAMETER, hr) &&
              Require(!attached || emg_port_start(rateHz), CLR_E_INVALID_OPERATION, hr);
}

void Native::Stop(HRESULT &)
{
    if (attached && started) {
        emg_port_stop();
    }
    started = false;
}

bool Native::TakeHop(Longs values, Ints facts, Bytes frames, HRESULT &hr)
{
    return Checked(emg_take_hop(&core, SPAN(int64_t, values), SPAN(int32_t, facts), SPAN(uint8_t, frames)), hr) != 0;
}

void Native::UpdateFeatures(Ints plan, Longs values, Longs state, Ints centres, Ints gains, Ints inputs, HRESULT &hr)
{
    Checked(emg_update_features(SPAN(int32_t, plan), SPAN(int64_t, values), SPAN(int64_t, state), SPAN(int32_t, centres),
                                SPAN(int32_t, gains), SPAN(int32_t, inputs)),
            hr);
}

void Native::Layer(Shorts weights, Ints biases, Ints inputs, Ints outputs, signed int shift, bool useTanh, signed int low,
                   signed int high, HRESULT &hr)
{
    Checked(emg_layer(SPAN(int16_t, weights), SPAN(int32_t, biases), SPAN(int32_t, inputs), SPAN(int32_t, outputs), shift,
                      useTanh, low, high),
            hr);
}

bool Native::Send(Bytes message, signed int length, signed int limit, HRESULT &hr)
{
    return Flushed(Checked(emg_send(&queue, SPAN(uint8_t, message), length, limit), hr)) != 0;
}

signed int Native::SendSamples(Bytes head, Bytes frames, signed int count, signed int sequence, signed int limit, HRESULT &hr)
{
    return Flushed(Checked(emg_send_samples(&queue, SPAN(uint8_t, head), SPAN(uint8_t, frames), count, sequence, limit), hr));
}

void Native::Feed(HRESULT &)
{
    if (attached) {
        emg_port_feed();
    }
}

// The ring takes one producer and the queue one consumer, so these two are refused beside the tasks.
void Native::PushFrame(Bytes frame, signed int missed, HRESULT &hr)
{
    if (Require(started && !attached, CLR_E_INVALID_OPERATION, hr) && Require(missed >= 0, CLR_E_INVALID_PARAMETER, hr)) {
        Checked(emg_push_frame(&core, SPAN(uint8_t, frame), static_cast<uint32_t>(missed)), hr);
    }
}

signed int Native::Drain(Bytes bytes, HRESULT &hr)
{
    return Require(!attached, CLR_E_INVALID_OPERATION, hr) ? static_cast<int>(emg_drain(&queue, SPAN(uint8_t, bytes))) : 0;
}
