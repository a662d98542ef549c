package io.scatterloc.outputs.map;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Testbed;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The map as an operator has it: pixels to look at and to touch. Points are CSS pixels from the window's corner. */
final class MapView {
    static final int TAG = 0x2563c9;
    static final int AMBIGUOUS = 0xc26a00;
    static final int MOVING = 0x0a9d58;
    static final int SILENT = 0xa9b4c1;
    static final int FIRST_LINK = 0x8250c8;

    /** The top of the heat map's ramp, as it shows over a zone. */
    static final int HOTTEST = 0x823464;

    private final Browser browser;

    MapView(Browser browser) {
        this.browser = browser;
    }

    /** Where a place should be, judged by nothing but the area's white rectangle, which must be all in view. */
    Point pixelOf(Point at) {
        int gridTolerance = 16;
        List<Double> box = bounds("#ground", 0xffffff, 255, gridTolerance);
        assertThat(box).as("the area").isNotEmpty();
        Point min = Testbed.site().area().min();
        Point max = Testbed.site().area().max();
        double pxPerM = (box.get(2) - box.get(0)) / (max.x() - min.x());
        return new Point(box.get(0) + (at.x() - min.x()) * pxPerM, box.get(3) - (at.y() - min.y()) * pxPerM);
    }

    /** The middle of the one solid mark of a colour. */
    Point mark(int rgb) {
        List<Double> box = bounds("#map", rgb, 255);
        assertThat(box).as("a mark of colour %06x", rgb).isNotEmpty();
        return new Point((box.get(0) + box.get(2)) / 2, (box.get(1) + box.get(3)) / 2);
    }

    void awaitMark(int rgb, Point at) {
        Browser.eventually(() -> assertThat(mark(rgb).distanceTo(pixelOf(at))).isLessThan(4));
    }

    void awaitTagAtPixel(Point px) {
        Browser.eventually(() -> assertThat(mark(TAG).distanceTo(px)).isLessThan(3));
    }

    /** Left, top, right and bottom of the pixels of a colour; empty if there are none. */
    List<Double> bounds(String canvas, int rgb, int leastAlpha) {
        return bounds(canvas, rgb, leastAlpha, 2);
    }

    /** Each of red, green and blue may be off by {@code tolerance}. */
    List<Double> bounds(String canvas, int rgb, int leastAlpha, int tolerance) {
        return browser.numbers("""
                const [selector, rgb, leastAlpha, tolerance] = arguments;
                const canvas = document.querySelector(selector), box = canvas.getBoundingClientRect();
                const {data, width} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
                const near = (i, shift) => Math.abs(data[i] - (rgb >> shift & 255)) <= tolerance;
                const is = i => data[i + 3] >= leastAlpha && near(i, 16) && near(i + 1, 8) && near(i + 2, 0);
                let [left, top, right, bottom] = [1e9, 1e9, -1, -1];
                // The halos of labels and the discs of radios are white too, but in short runs.
                const leastRun = rgb == 0xffffff ? 30 * width / box.width : 1;
                for (let i = 0, run = 0; i < data.length; i += 4) {
                  run = is(i) ? run + 1 : 0;
                  if (run < leastRun) continue;
                  const x = i / 4 % width, y = Math.floor(i / 4 / width);
                  [left, right] = [Math.min(left, x + 1 - run), Math.max(right, x + 1)];
                  [top, bottom] = [Math.min(top, y), y + 1];
                }
                return right < 0 ? [] : [left, top, right, bottom]
                    .map((px, i) => px * box.width / width + (i % 2 ? box.top : box.left));
                """, canvas, rgb, leastAlpha, tolerance);
    }

    void click(Point px) {
        drag(px, px);
    }

    void drag(Point fromPx, Point toPx) {
        mouse("mousePressed", fromPx);
        mouse("mouseMoved", toPx);
        mouse("mouseReleased", toPx);
    }

    /** {@code type} is touchStart, touchMove or touchEnd. */
    void touch(String type, Point... fingersPx) {
        List<?> points = Arrays.stream(fingersPx)
                .map(px -> Map.of(
                        "x", px.x(), "y", px.y(), "id", List.of(fingersPx).indexOf(px)))
                .toList();
        browser.command("Input.dispatchTouchEvent", Map.of("type", type, "touchPoints", points));
    }

    private void mouse(String type, Point px) {
        browser.command(
                "Input.dispatchMouseEvent",
                Map.of("type", type, "x", px.x(), "y", px.y(), "button", "left", "clickCount", 1));
    }
}
