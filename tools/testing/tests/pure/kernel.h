/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * As much of the kernel as the driver's pure files need. This is read before
 * each of them, and the build leaves the kernel's own headers empty.
 */
#ifndef PURE_KERNEL_H
#define PURE_KERNEL_H

#include <asm/byteorder.h>
#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <linux/input-event-codes.h>
#include <linux/types.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;

#define cpu_to_be16		__cpu_to_be16
#define bitrev8			__builtin_bitreverse8
#define swab64			__builtin_bswap64
#define rol8			__builtin_rotateleft8
#define ror8			__builtin_rotateright8
#define be16_to_cpu		__be16_to_cpu
#define __printf(at, first)	__attribute__((format(printf, at, first)))

#define __cold
#define noinline
#define __packed		__attribute__((packed))

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define DIV_ROUND_UP(n, by)	({ typeof(by) by_ = (by); ((n) + by_ - 1) / by_; })
#define max(a, b)		({ typeof(a) a_ = (a); typeof(b) b_ = (b); a_ < b_ ? b_ : a_; })
#define min(a, b)		({ typeof(a) c_ = (a); typeof(b) d_ = (b); c_ < d_ ? c_ : d_; })
#define max_t(type, a, b)	max((type)(a), (type)(b))
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define swap(a, b) \
	({ typeof(a) *p_ = &(a), *q_ = &(b), t_ = *p_; *p_ = *q_; *q_ = t_; })

#define BITS_PER_BYTE		8
#define BITS_PER_LONG		(BITS_PER_BYTE * __SIZEOF_LONG__)
#define BIT(n)			(1UL << (n))
#define GENMASK(high, low)	((2UL << (high)) - BIT(low))
#define hweight32		__builtin_popcount
#define __ffs			__builtin_ctzl

#define DECLARE_BITMAP(name, bits) unsigned long name[((bits) + BITS_PER_LONG - 1) / BITS_PER_LONG]

/* Macros, so that UBSan sees the size of an array within a struct */
#define WORD_OF(bit, map)	((map)[(bit) / BITS_PER_LONG])
#define MASK_OF(bit)		BIT((bit) % BITS_PER_LONG)
#define test_bit(bit, map)	({ unsigned long n_ = (bit); !!(WORD_OF(n_, map) & MASK_OF(n_)); })
#define __set_bit(bit, map)	__assign_bit(bit, map, true)
#define __test_and_set_bit(bit, map) __assign_bit(bit, map, true)
#define __assign_bit(bit, map, on) \
	({ unsigned long n_ = (bit); exchange_bit(&WORD_OF(n_, map), MASK_OF(n_), on); })

#define for_each_set_bit(bit, map, size) \
	for (unsigned int *at_ = &(bit), from_ = 0; find_bit(map, size, from_, at_); \
	     from_ = *at_ + 1)

static inline bool exchange_bit(unsigned long *word, unsigned long mask, bool on)
{
	bool was = *word & mask;

	*word = on ? *word | mask : *word & ~mask;

	return was;
}

static inline bool find_bit(const unsigned long *map, size_t size, size_t from, unsigned int *at)
{
	for (*at = from; *at < size; ++*at)
		if (test_bit(*at, map))
			return true;

	return false;
}

static inline bool bitmap_empty(const unsigned long *map, size_t size)
{
	unsigned int at;

	return !find_bit(map, size, 0, &at);
}

#define PAGE_SIZE		65536
#define GFP_KERNEL		0
#define kzalloc(size, flags)	calloc(1, (size) + (flags))
#define kmalloc(size, flags)	malloc((size) + (flags))
#define kfree			free
#define __free(how)		__attribute__((cleanup(how##_at_exit)))
#define DEFINE_FREE(how, type, what) \
	static inline void how##_at_exit(void *variable) { type _T = *(type *)variable; what; }

DEFINE_FREE(kfree, void *, free(_T))

#define scnprintf		snprintf

void strreplace(char *text, char old, char new);
int kstrtou32(const char *text, unsigned int base, u32 *result);

#define KEY_ROW(key)		((u8)((key) >> 24))
#define KEY_COL(key)		((u8)((key) >> 16))
#define KEY_VAL(key)		((u16)(key))

/* The driver's structures hold these, and its pure files never use them. */
#define ktime_t			long long
#define irq_handler_t		void *
#define DEFINE_GUARD(...)
#define lockdep_assert_held(...)
#define memchr_inv(...)		(abort(), NULL)

struct delayed_work {};
struct lock_class_key {};
struct notifier_block {};
struct rt_mutex {};

struct property {
	struct property *next;
	const char *name;
	const u8 *value;
	size_t size;
};

struct fwnode_handle {
	struct fwnode_handle *next;
	struct fwnode_handle *children;
	struct property *properties;
	char name[16];
	int references;
};

struct device {
	struct fwnode_handle node;
	char *log;
	size_t log_size;
	void *managed[8];
};

struct va_format {
	const char *fmt;
	va_list *va;
};

#define dev_notice(...)		((void)0)
#define dev_warn(...)		((void)0)

void *devm_kcalloc(struct device *dev, size_t count, size_t size, int flags);
int dev_err_probe(struct device *dev, int error, const char *format, ...);

bool fwnode_property_present(const struct fwnode_handle *node, const char *name);
int fwnode_property_count_u8(const struct fwnode_handle *node, const char *name);
int fwnode_property_count_u32(const struct fwnode_handle *node, const char *name);
int fwnode_property_read_u32_array(const struct fwnode_handle *node, const char *name, u32 *cells,
				   size_t count);
int fwnode_property_read_string(const struct fwnode_handle *node, const char *name,
				const char **string);
struct fwnode_handle *device_get_named_child_node(struct device *dev, const char *name);
struct fwnode_handle *next_child(struct fwnode_handle *parent, struct fwnode_handle *child);
void fwnode_handle_put(struct fwnode_handle *node);

#define fwnode_for_each_available_child_node(parent, child) \
	for (struct fwnode_handle **at_ = &(child), *last_ = NULL; \
	     (*at_ = next_child(parent, last_)); last_ = *at_)

#define for_each_property_of_node(node, each) \
	for (each = (node)->properties; each; each = each->next)

static inline bool strstarts(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

#define dev_of_node				dev_fwnode
#define dev_fwnode(dev)				(&(dev)->node)
#define fwnode_get_name(node)			((node)->name)
#define device_property_read_string(dev, ...) \
	fwnode_property_read_string(&(dev)->node, __VA_ARGS__)

#endif
