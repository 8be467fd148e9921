import numpy as np

from WaveguideRouter.harness.spatial_index import SpatialIndex, overlap


def test_the_index_agrees_with_looking_at_every_box():
    random = np.random.default_rng(0)
    index, boxes = SpatialIndex(10.0), {}

    def any_box():
        low = random.uniform(-50, 50, 3)
        return (*low, *(low + random.uniform(0, random.choice([5, 30, 1e8]), 3)))

    for _ in range(300):
        name, query = str(random.integers(60)), any_box()
        boxes[name] = any_box()
        index.put(name, boxes[name])
        assert set(index.near(query)) == {
            name for name, box in boxes.items() if overlap(box, query)
        }
