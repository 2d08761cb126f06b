/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Prints trained tables as C on standard output:
 *
 *	const struct ID_tables ID_tables = { ... };
 *	const u32 ID_tables_id = checksum of every number in it;
 */
#ifndef TRAIN_EMIT_H
#define TRAIN_EMIT_H

#include "port.h"

/* @header declares both objects. */
void emit_begin(const char *id, const char *header);

/* Opens the member or element @designator, such as ".books[2]", or closes it. */
void emit_open(const char *designator, ...) __attribute__((__format__(printf, 1, 2)));
void emit_close(void);

/* @shape is the length of each dimension, outermost first, and then 0. */
void emit_numbers(const char *name, const void *numbers, size_t size, bool is_signed,
		  const size_t *shape);

/* The array @object->@member, of integers of @type, with the dimensions that follow. */
#define emit_array(object, member, type, ...)					\
	emit_numbers(#member, (object)->member, sizeof(type), (type)~0 < 1,	\
		     (const size_t []){ __VA_ARGS__, 0 })

void emit_number(const char *name, const void *number, size_t size, bool is_signed);

/* The single integer @object->@member, of @type. */
#define emit_scalar(object, member, type) \
	emit_number(#member, &(object)->member, sizeof(type), (type)~0 < 1)

/* @sizes has the size of each member, negative if it is signed, and then 0. Nothing is padded. */
void emit_record_array(const char *name, const void *records, size_t size, const int *sizes);

/* The array of structs @object->@member, whose members have the sizes that follow. */
#define emit_records(object, member, ...)					\
	emit_record_array(#member, (object)->member, sizeof((object)->member),	\
			  (const int []){ __VA_ARGS__, 0 })

/* The member @name: @count rows of @size bytes, each a printable string and then zeros. */
void emit_strings(const char *name, const void *rows, size_t count, size_t size);

void emit_end(void);

#endif /* TRAIN_EMIT_H */
