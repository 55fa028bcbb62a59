/*
 * The controls of a USB scanner, for DeviceIoControl on the port that GetMyDevicePortName gives. ReadFile is bulk IN
 * and WriteFile bulk OUT. Any thread may use any handle. Buffers stay in use until an overlapped call has ended.
 */
#pragma once

#include <winioctl.h>

#define FILE_DEVICE_USB_SCAN 0x8000
#define IOCTL_INDEX 0x0800
#define USBSCAN_CODE(number) CTL_CODE(FILE_DEVICE_USB_SCAN, IOCTL_INDEX + (number), METHOD_BUFFERED, FILE_ANY_ACCESS)
#define MAX_NUM_PIPES 8

/* Gives DRV_VERSION. */
#define IOCTL_GET_VERSION USBSCAN_CODE(0)
/* Takes PIPE_TYPE, and ends the transfers on that pipe. */
#define IOCTL_CANCEL_IO USBSCAN_CODE(1)
#define IOCTL_ABORT_PIPE IOCTL_CANCEL_IO
/* Gives the next packet of the interrupt pipe, once there is one. */
#define IOCTL_WAIT_ON_DEVICE_EVENT USBSCAN_CODE(2)
/* Both take IO_BLOCK, and make vendor request 0x04, or 0x0C for one byte. A read gives its data. */
#define IOCTL_READ_REGISTERS USBSCAN_CODE(3)
#define IOCTL_WRITE_REGISTERS USBSCAN_CODE(4)
/* Gives CHANNEL_INFO. */
#define IOCTL_GET_CHANNEL_ALIGN_RQST USBSCAN_CODE(5)
/* Gives DEVICE_DESCRIPTOR. */
#define IOCTL_GET_DEVICE_DESCRIPTOR USBSCAN_CODE(6)
/* Takes PIPE_TYPE, and clears that pipe's stall. */
#define IOCTL_RESET_PIPE USBSCAN_CODE(7)
/* Takes USBSCAN_GET_DESCRIPTOR, and gives a device, configuration or string descriptor. */
#define IOCTL_GET_USB_DESCRIPTOR USBSCAN_CODE(8)
/* Takes IO_BLOCK_EX, and makes a vendor request. A read gives its data. */
#define IOCTL_SEND_USB_REQUEST USBSCAN_CODE(9)
/* Gives USBSCAN_PIPE_CONFIGURATION. To use the pipe at index N, open the port's name followed by \N. */
#define IOCTL_GET_PIPE_CONFIGURATION USBSCAN_CODE(10)
/* Takes USBSCAN_TIMEOUT, for this handle. */
#define IOCTL_SET_TIMEOUT USBSCAN_CODE(11)

typedef enum { EVENT_PIPE, READ_DATA_PIPE, WRITE_DATA_PIPE, ALL_PIPE } PIPE_TYPE;
#define ALL ALL_PIPE

typedef enum _RAW_PIPE_TYPE {
    USBSCAN_PIPE_CONTROL,
    USBSCAN_PIPE_ISOCHRONOUS,
    USBSCAN_PIPE_BULK,
    USBSCAN_PIPE_INTERRUPT
} RAW_PIPE_TYPE;

typedef struct _DRV_VERSION {
    UINT major, minor, internal;
} DRV_VERSION, *PDRV_VERSION;

typedef struct _IO_BLOCK {
    UINT uOffset; /* wValue */
    UINT uLength;
    PUCHAR pbyData; /* What a write sends. */
    UINT uIndex;    /* wIndex */
} IO_BLOCK, *PIO_BLOCK;

typedef struct _IO_BLOCK_EX {
    UINT uOffset;
    UINT uLength;
    PUCHAR pbyData;
    UINT uIndex;
    UCHAR bRequest;
    UCHAR bmRequestType; /* Not used. */
    UCHAR fTransferDirectionIn;
} IO_BLOCK_EX, *PIO_BLOCK_EX;

/* Packet sizes. Reads and writes may have any length. */
typedef struct _CHANNEL_INFO {
    UINT EventChannelSize, uReadDataAlignment, uWriteDataAlignment;
} CHANNEL_INFO, *PCHANNEL_INFO;

typedef struct _DEVICE_DESCRIPTOR {
    USHORT usVendorId, usProductId, usBcdDevice, usLanguageId;
} DEVICE_DESCRIPTOR, *PDEVICE_DESCRIPTOR;

typedef struct _USBSCAN_GET_DESCRIPTOR {
    UCHAR DescriptorType, Index;
    USHORT LanguageId;
} USBSCAN_GET_DESCRIPTOR, *PUSBSCAN_GET_DESCRIPTOR;

typedef struct _USBSCAN_PIPE_INFORMATION {
    USHORT MaximumPacketSize;
    UCHAR EndpointAddress, Interval;
    RAW_PIPE_TYPE PipeType;
} USBSCAN_PIPE_INFORMATION, *PUSBSCAN_PIPE_INFORMATION;

typedef struct _USBSCAN_PIPE_CONFIGURATION {
    ULONG NumberOfPipes;
    USBSCAN_PIPE_INFORMATION PipeInfo[MAX_NUM_PIPES];
} USBSCAN_PIPE_CONFIGURATION, *PUSBSCAN_PIPE_CONFIGURATION;

/* Seconds, up to 214. Zero is for ever. At first, reads and writes have 120 and events have none. */
typedef struct _USBSCAN_TIMEOUT {
    ULONG TimeoutRead, TimeoutWrite, TimeoutEvent;
} USBSCAN_TIMEOUT, *PUSBSCAN_TIMEOUT;
