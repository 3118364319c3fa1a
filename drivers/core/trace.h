/* SPDX-License-Identifier: GPL-2.0-only */
/* Trace events for each command and each reply. Documentation/checklist.md has an example. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM ch45x

#if !defined(CH45X_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define CH45X_TRACE_H

#include <linux/device.h>
#include <linux/string.h>
#include <linux/tracepoint.h>

DECLARE_EVENT_CLASS(ch45x_transfer,
		    TP_PROTO(const struct device *dev, unsigned int chip, u16 command, int result),
		    TP_ARGS(dev, chip, command, result),
		    TP_STRUCT__entry(__dynamic_array(char, name, strlen(dev_name(dev)) + 1)
				     __field(u8, chip)
				     __field(u16, command)
				     __field(int, result)),
		    TP_fast_assign(memcpy(__get_str(name), dev_name(dev),
					  __get_dynamic_array_len(name));
				   __entry->chip = chip;
				   __entry->command = command;
				   __entry->result = result;),
		    TP_printk("%s chip=%u command=0x%04x error=%d", __get_str(name), __entry->chip,
			      __entry->command, __entry->result));

DEFINE_EVENT(ch45x_transfer, ch45x_command,
	     TP_PROTO(const struct device *dev, unsigned int chip, u16 command, int result),
	     TP_ARGS(dev, chip, command, result));

DEFINE_EVENT_PRINT(ch45x_transfer, ch45x_reply,
		   TP_PROTO(const struct device *dev, unsigned int chip, u16 command, int result),
		   TP_ARGS(dev, chip, command, result),
		   TP_printk("%s chip=%u command=0x%04x reply=0x%02x flags=%s", __get_str(name),
			     __entry->chip, __entry->command, __entry->result & 0xff,
			     __print_flags(__entry->result & ~0xff, ",", { 0x100, "pending" },
					   { 0x200, "doubtful" })));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
