import gzip

import pytest

import baryo


def test_a_file_with_several_spectra_gives_a_point_for_each(toy, tmp_path):
    path = tmp_path / "all.slha.gz"
    spectra = [
        "Block MINE\n 1 5\n",
        "Block MINE\n 2 7\n",
        "Block MINE\n 1 6\nBlock SPINFO\n 4 Bad\n",
    ]
    path.write_bytes(gzip.compress("ENDOFPARAMETERPOINT\n".join(spectra).encode()))
    model = toy.set(Gamma=1)
    with pytest.raises(baryo.InputError, match="holds 3 spectra"):
        model.with_slha(path)
    with pytest.warns(Warning, match="1 of 3 points"):
        scan = model.scan_slha(path)
    assert scan.Y_B[[0, 2]].tolist() == [model.solve(S0=value).Y_B for value in (5, 6)]
    assert "`S0`: missing" in scan.status[1]
    assert [mask.tolist() for mask in scan.warnings.values()] == [[False, False, True]]
    assert model.with_slha(f"{path}#1").solve().Y_B == scan.Y_B[0]
