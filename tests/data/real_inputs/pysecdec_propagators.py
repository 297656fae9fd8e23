import pySecDec as psd

if __name__ == "__main__":
    shape = psd.LoopIntegralFromPropagators(
        ["a**2-mu", "(a+w)**2", "b**2-mu", "(b+w)**2", "(a-b+w)**2"],
        loop_momenta=["a", "b"],
        powerlist=[1, 0, 2, -1, 1],
        replacement_rules=[("w*w", "ww")],
    )
