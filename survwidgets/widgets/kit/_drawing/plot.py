"""One panel of a picture."""

from typing import Any, Literal

from .. import theme
from ..theme import Look
from .axis import Axis
from .canvas import Canvas
from .marks import Area, Bars, Curtain, Labels, Line, Points, Rule


class Plot:
    """A panel with two axes. Each method adds a mark, drawn over those added before it.

    A mark with a label is in the legend, once for each label, and in the exported numbers.

    Parameters
    ----------
    x, y : Axis
        They stay at hand as the attributes `x` and `y`.
    height : int
        In pixels, with the axes. A view's rows should total about 370, or 350 with a player.
    width : float
        Its share of a row, against the other plots in that row.
    x_labels : bool
        False for a panel that stands above another with the same x axis.
    left : int
        The room for the y axis, in pixels; more for long names on its ticks.
    headed : bool
        Leave room above for `head`.
    bare : bool
        Draw no axis lines, for a table.
    sideways : bool
        Its curves are functions of y, as is a density along the wear axis. Hovering reads across.
    y_labels : bool
        False for a panel that stands to the right of another with the same y axis; give it a
        small `left`.
    """

    def __init__(
        self,
        x: Axis,
        y: Axis,
        height: int = 360,
        *,
        width: float = 1,
        x_labels: bool = True,
        left: int = 74,
        headed: bool = False,
        bare: bool = False,
        sideways: bool = False,
        y_labels: bool = True,
    ) -> None:
        self.x, self.y = x, y
        self.canvas = Canvas(
            x.scale, y.scale, height, width, x_labels, left, headed, bare, sideways, y_labels
        )

    def line(self, look: Look, label: str = "") -> Line:
        """Add a curve or a bundle of curves.

        Parameters
        ----------
        look : Look
            Its colour and line, from `theme`.
        label : str
            Its name in the legend and the exported numbers; empty for neither.

        Returns
        -------
        Line
            Draw it with ``set(x, y)``.
        """
        return Line(self.canvas.add("line", look, label))

    def steps(self, look: Look, label: str = "") -> Line:
        """Add a right-continuous step curve or a bundle of them.

        Parameters
        ----------
        look : Look
            Its colour and line, from `theme`.
        label : str
            Its name in the legend and the exported numbers; empty for neither.

        Returns
        -------
        Line
            Draw it with ``set(x, y)``.
        """
        return Line(self.canvas.add("steps", look, label))

    def area(self, look: Look, label: str = "", opacity: float = 0.16) -> Area:
        """Add a band between two curves.

        Parameters
        ----------
        look : Look
            Its colour and line, from `theme`.
        label : str
            Its name in the legend and the exported numbers; empty for neither.
        opacity : float
            From 0 to 1.

        Returns
        -------
        Area
            Draw it with ``set(x, lower, upper)``.
        """
        return Area(self.canvas.add("area", look, label, fill_opacities=[opacity]))

    def bars(self, look: Look, label: str = "") -> Bars:
        """Add a histogram or a bar chart.

        Parameters
        ----------
        look : Look
            Its colour and line, from `theme`.
        label : str
            Its name in the legend and the exported numbers; empty for neither.

        Returns
        -------
        Bars
            Draw it with ``fill(left, right, heights)`` or ``set(x, 0, heights)``.
        """
        return Bars(self.canvas.add("area", look, label, fill_opacities=[0.45], stroke_width=1))

    def points(self, look: Look, label: str = "", size: int = 45) -> Points:
        """Add symbols, which the learner may click or drag.

        Parameters
        ----------
        look : Look
            Their colour and symbol, from `theme`.
        label : str
            Its name in the legend and the exported numbers; empty for neither.
        size : int
            The area of each, in square pixels.

        Returns
        -------
        Points
            Draw them with ``set(x, y)``.
        """
        return Points(self.canvas.add("points", look, label, default_size=size))

    def labels(
        self,
        look: Look,
        align: Literal["start", "middle", "end"] = "middle",
        shift: tuple[int, int] = (0, 0),
        size: int = 12,
    ) -> Labels:
        """Add pieces of text.

        Parameters
        ----------
        look : Look
            Their colour, from `theme`.
        align : {"start", "middle", "end"}
            The part of each text that stands at its point.
        shift : tuple of int
            Pixels to the right and upwards, to set a name beside its curve.
        size : int
            Of the type, in pixels.

        Returns
        -------
        Labels
            Write them with ``set(x, y, texts)``.
        """
        place: dict[str, Any] = {"align": align, "x_offset": shift[0], "y_offset": -shift[1]}
        return Labels(self.canvas.add("labels", look, "", default_size=size, **place))

    def level(self, look: Look, label: str = "", slider: str = "") -> Rule:
        """Add a horizontal line.

        Parameters
        ----------
        look : Look
            Its colour and line, from `theme`.
        label : str
            Its name in the legend and the exported numbers; empty for neither.
        slider : str
            One of the view's sliders, which the learner then moves by dragging the line.

        Returns
        -------
        Rule
            Place it with ``at(y)``.
        """
        layer = self.canvas.add("line", look, label, spans="x")
        layer.slider = slider
        return Rule(layer)

    def cursor(self, slider: str = "time") -> Rule:
        """Add a vertical line that marks a time.

        Parameters
        ----------
        slider : str
            One of the view's sliders, which the learner then moves by dragging the line. The
            default is the time of an animation, if the view is one. Empty for a fixed line.

        Returns
        -------
        Rule
            Place it with ``at(t)``.
        """
        layer = self.canvas.add("line", theme.CURSOR, "", spans="y")
        layer.slider = slider
        return Rule(layer)

    def cover(self) -> Curtain:
        """Hide the future of the marks added so far, so that a frame need not send them again.

        Returns
        -------
        Curtain
            Place it with ``start_at(t)``.
        """
        return Curtain(self.canvas.add("area", theme.COVER, "", spans="y", fill_opacities=[1]))

    def unknown(self, label: str = "") -> Curtain:
        """Grey out the times about which the data say nothing.

        Parameters
        ----------
        label : str
            Its name in the legend.

        Returns
        -------
        Curtain
            Place it with ``start_at(t)``.
        """
        return Curtain(
            self.canvas.add("area", theme.REFERENCE, label, spans="y", fill_opacities=[0.14])
        )

    def head(self, text: str) -> None:
        """Write a line above a plot that is `headed`.

        Parameters
        ----------
        text : str
            Plain text.
        """
        self.canvas.figure.title = text
