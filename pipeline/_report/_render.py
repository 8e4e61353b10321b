"""A script: IMAGE, the focus and the camera's direction (six numbers), then VTU files."""

import sys

import numpy as np


def main(image: str, *arguments: str) -> None:
    import pyvista

    focus, direction = np.array(arguments[:6], dtype=float).reshape(2, 3)
    plotter = pyvista.Plotter(off_screen=True, window_size=[1400, 800])
    plotter.set_background("white")
    for path in arguments[6:]:
        surface = pyvista.read(path).extract_surface(algorithm="dataset_surface")
        if "von_mises" not in surface.array_names:
            loaded = surface.threshold(1e-6, scalars="contact_pressure")
            plotter.add_mesh(loaded, color="darkred", style="wireframe", line_width=3)
            continue
        stress = surface["von_mises"]
        # The contact would otherwise take up the whole scale and hide the fillets.
        top = float(np.nanpercentile(stress, 98))
        plotter.add_mesh(
            surface,
            scalars=stress,
            cmap="turbo",
            clim=(0, top),
            nan_color="silver",
            ambient=0.35,
            scalar_bar_args={
                "title": "von Mises stress, MPa (top 2 % clipped)",
                "color": "black",
                "fmt": "%.0f",
            },
        )
        edges = surface.extract_all_edges()
        plotter.add_mesh(edges, color="black", opacity=0.15)
    plotter.camera_position = [focus + direction, focus, (1, 0, 0)]
    plotter.reset_camera()
    plotter.camera.zoom(1.25)
    plotter.screenshot(image)


if __name__ == "__main__":
    main(*sys.argv[1:])
