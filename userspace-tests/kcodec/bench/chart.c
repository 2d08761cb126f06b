// SPDX-License-Identifier: GPL-2.0-only
/* Size against time, as SVG: one panel for each direction, with time on a log scale. */
#include <math.h>

#include "bench/chart.h"
#include "port.h"

#define WIDTH		920
#define HEIGHT		470
#define PLOT_TOP	96
#define PLOT_HEIGHT	310
#define PLOT_LEFT	68
#define PLOT_WIDTH	384
#define PLOT_GAP	56

#define RADIUS		5
#define FONT_SIZE	13
#define CHARACTER_WIDTH	7.6	/* an upper estimate, since the viewer picks the font */

#define OUR_COLOUR	"#c2410c"
#define PEER_COLOUR	"#475569"

/* The axes: times from 10^first_decade to 10^last_decade us, and sizes from 0 to top. */
struct panel {
	double left;
	int first_decade;
	int last_decade;
	int top;		/* in percent */
};

struct box {
	double x, y;		/* the centre */
	double width, height;
};

struct point {
	const struct chart_entry *entry;
	double size;		/* in percent */
	double time;
	struct box dot;		/* with room around it, so that no other label seems its own */
	struct box label;
};

static void put_text(FILE *svg, const char *text)
{
	for (; *text; text++) {
		if (strchr("<>&", *text))
			fprintf(svg, "&#%d;", *text);
		else
			fputc(*text >= ' ' && *text <= '~' ? *text : '?', svg);
	}
}

static double x_of(const struct panel *panel, double time)
{
	return panel->left + PLOT_WIDTH * (log10(time) - panel->first_decade) /
			     (panel->last_decade - panel->first_decade);
}

static double y_of(const struct panel *panel, double size)
{
	return PLOT_TOP + PLOT_HEIGHT * (1 - size / panel->top);
}

static void fit_axes(struct panel *panel, const struct point *points, size_t count)
{
	double least = INFINITY, most = 0, largest = 0;

	for (size_t i = 0; i < count; i++) {
		least = fmin(least, points[i].time);
		most = fmax(most, points[i].time);
		largest = fmax(largest, points[i].size);
	}
	panel->first_decade = floor(log10(least));
	panel->last_decade = floor(log10(most)) + 1;
	panel->top = 10 * (floor(largest * 1.04 / 10) + 1);
}

static void draw_axes(FILE *svg, const struct panel *panel, const char *title, const char *unit)
{
	double bottom = y_of(panel, 0), middle = panel->left + PLOT_WIDTH / 2;

	for (int size = 0; size <= panel->top; size += panel->top > 20 ? 10 : 2) {
		fprintf(svg, "<path d='M%.1f %.1fh%d' stroke='#e2e8f0'/>\n", panel->left,
			y_of(panel, size), PLOT_WIDTH);
		fprintf(svg, "<text x='%.1f' y='%.1f' text-anchor='end'>%d%%</text>\n",
			panel->left - 6, y_of(panel, size) + 4, size);
	}
	for (int decade = panel->first_decade; decade <= panel->last_decade; decade++) {
		double time = pow(10, decade);

		fprintf(svg, "<path d='M%.1f %dv%d' stroke='#e2e8f0'/>\n", x_of(panel, time),
			PLOT_TOP, PLOT_HEIGHT);
		fprintf(svg, "<text x='%.1f' y='%.1f' text-anchor='middle'>%g</text>\n",
			x_of(panel, time), bottom + 18, time);
	}
	fprintf(svg, "<text x='%.1f' y='%d' text-anchor='middle' font-weight='bold'>%s</text>\n",
		middle, PLOT_TOP - 12, title);
	fprintf(svg, "<text x='%.1f' y='%.1f' text-anchor='middle'>%s (logarithmic scale)</text>\n",
		middle, bottom + 42, unit);
}

static double overlap(struct box a, struct box b)
{
	return fmax(0, (a.width + b.width) / 2 - fabs(a.x - b.x)) *
	       fmax(0, (a.height + b.height) / 2 - fabs(a.y - b.y));
}

static double clutter(const struct panel *panel, const struct point *points, size_t count,
		      const struct point *own, struct box label)
{
	double area = FONT_SIZE * (fmax(0, panel->left - (label.x - label.width / 2)) +
				   fmax(0, label.x + label.width / 2 - panel->left - PLOT_WIDTH));

	for (size_t i = 0; i < count; i++)
		if (&points[i] != own)
			area += overlap(label, points[i].dot) + overlap(label, points[i].label);
	return area;
}

/* Puts a label on the side of its dot where it covers least. */
static void place_label(const struct panel *panel, struct point *points, size_t count,
			struct point *point)
{
	static const struct {
		double x, y;
	} sides[] = {
		{ 1, 0 }, { -1, 0 }, { 0, 1 }, { 0, -1 },
		{ .8, .8 }, { .8, -.8 }, { -.8, .8 }, { -.8, -.8 },
	};
	struct box label = { 0, 0, CHARACTER_WIDTH * strlen(point->entry->label), FONT_SIZE };
	struct box best = label;
	double least = INFINITY;

	for (size_t i = 0; i < ARRAY_SIZE(sides); i++) {
		double area;

		label.x = point->dot.x + sides[i].x * (label.width / 2 + RADIUS + 3);
		label.y = point->dot.y + sides[i].y * (label.height / 2 + RADIUS + 3);
		area = clutter(panel, points, count, point, label);
		if (area < least) {
			least = area;
			best = label;
		}
	}
	point->label = best;
}

static void draw_point(FILE *svg, const struct point *point)
{
	const char *colour = point->entry->is_ours ? OUR_COLOUR : PEER_COLOUR;

	fprintf(svg, "<circle cx='%.1f' cy='%.1f' r='%d' fill='%s' stroke='%s'/>\n", point->dot.x,
		point->dot.y, RADIUS, point->entry->is_ours ? colour : "#fff", colour);
	fprintf(svg, "<text x='%.1f' y='%.1f' text-anchor='middle' fill='%s'>", point->label.x,
		point->label.y + FONT_SIZE / 3.0, colour);
	put_text(svg, point->entry->label);
	fputs("</text>\n", svg);
}

static void draw_panel(FILE *svg, const struct chart *chart, bool compress, double left)
{
	struct point points[chart->count];
	struct panel panel = { left };
	size_t count = chart->count;

	for (size_t i = 0; i < count; i++) {
		const struct chart_entry *entry = &chart->entries[i];

		points[i] = (struct point){
			.entry = entry,
			.size = 100 / entry->ratio,
			.time = compress ? entry->compress_us : entry->decompress_us,
		};
	}
	fit_axes(&panel, points, count);
	draw_axes(svg, &panel, compress ? "Compress" : "Decompress", chart->time_unit);

	for (size_t i = 0; i < count; i++)
		points[i].dot = (struct box){
			x_of(&panel, points[i].time), y_of(&panel, points[i].size),
			6 * RADIUS, 3 * RADIUS
		};
	for (size_t i = 0; i < count; i++) {
		place_label(&panel, points, count, &points[i]);
		draw_point(svg, &points[i]);
	}
}

static void draw_heading(FILE *svg, const struct chart *chart)
{
	fputs("<text x='20' y='30' font-size='17' font-weight='bold'>", svg);
	fputs("Size against time: lower is smaller, left is faster</text>\n", svg);
	if (chart->is_in_doubt)
		fprintf(svg, "<text x='%d' y='30' text-anchor='end' fill='%s'>%s</text>\n",
			WIDTH - 20, OUR_COLOUR, "Warning: the times of this run are in doubt.");
	fputs("<text x='20' y='52' fill='" PEER_COLOUR "'>", svg);
	put_text(svg, chart->method);
	fputs(". Filled dots are kcodec's algorithms.</text>\n", svg);
	fprintf(svg, "<text transform='translate(22 %d) rotate(-90)' text-anchor='middle'>",
		PLOT_TOP + PLOT_HEIGHT / 2);
	fputs("compressed size</text>\n", svg);
}

void draw_chart(const struct chart *chart, FILE *svg)
{
	fprintf(svg, "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d'\n",
		WIDTH, HEIGHT, WIDTH, HEIGHT);
	fprintf(svg, "     font-family='sans-serif' font-size='%d' fill='#0f172a'>\n", FONT_SIZE);
	fputs("<rect width='100%' height='100%' fill='#fff'/>\n", svg);
	draw_heading(svg, chart);
	draw_panel(svg, chart, true, PLOT_LEFT);
	draw_panel(svg, chart, false, PLOT_LEFT + PLOT_WIDTH + PLOT_GAP);
	fputs("</svg>\n", svg);
}
