using System.Numerics;
using CsCheck;

namespace IntervalFda.Tests.Backends;

public class PhiloxTests
{
    /// <summary>Random123's known answers for Philox4x32-10.</summary>
    [Theory]
    [InlineData(0ul, new uint[] { 0, 0, 0, 0 }, new uint[] { 0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8 })]
    [InlineData(~0ul, new uint[] { ~0u, ~0u, ~0u, ~0u }, new uint[] { 0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd })]
    [InlineData(0x299f31d0_a4093822ul, new uint[] { 0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344 },
        new uint[] { 0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1 })]
    public void A_block_has_the_known_answer(ulong seed, uint[] counter, uint[] expected)
    {
        var words = new uint[4];
        Philox.Block(seed, counter[0], counter[1], counter[2], counter[3], words);
        Assert.Equal(expected, words);
    }

    [Fact]
    public void The_counter_is_resample_then_purpose_and_variable_then_curve_then_point()
    {
        var words = new uint[4];
        var uniforms = new double[23];
        Philox.Block(99, 7, 0x3000_0002, 11, 5, words);
        Philox.Uniforms(99, Purpose.Simulation, resample: 7, variable: 2, curve: 11, uniforms);
        Assert.Equal(words[..3].Select(word => (word + 0.5) / Math.Pow(2, 32)), uniforms[20..]);
    }

    [Fact]
    public void Draws_take_the_low_halves_of_a_block_and_then_the_high_ones()
    {
        var words = new uint[4];
        var uniforms = new double[48];
        Philox.Block(99, 7, 2, 11, 5, words);
        Philox.Draws(99, resample: 7, variable: 2, curve: 11, uniforms);
        var halves = words.Select(word => word % 65536).Concat(words.Select(word => word / 65536));
        Assert.Equal(halves.Select(half => (half + 0.5) / 65536), uniforms[40..]);
    }

    [Fact]
    public void Every_lane_of_every_width_draws_the_scalar_words() =>
        Gen.Select(Gen.ULong, Gen.Int[0, int.MaxValue - 256], Gen.Int[0, 500], Gen.Int[0, 1 << 30], Gen.Int[0, 300])
            .Check(50, counter =>
            {
                var (seed, resample, variable, curve, block) = counter;
                Compare<Lanes512<double>, double>(seed, resample, variable, curve, block);
                Compare<Lanes512<float>, float>(seed, resample, variable, curve, block);
                Compare<Lanes256<double>, double>(seed, resample, variable, curve, block);
                Compare<Lanes256<float>, float>(seed, resample, variable, curve, block);
                Compare<Lanes128<double>, double>(seed, resample, variable, curve, block);
                Compare<Lanes128<float>, float>(seed, resample, variable, curve, block);
            });

    private static unsafe void Compare<T, TReal>(ulong seed, int resample, int variable, int curve, int block)
        where T : unmanaged, ILanes<T> where TReal : unmanaged, INumber<TReal>
    {
        const int points = 16, group = VariableLayout.Group;
        int first = Philox.DrawsInBlock * block;
        using var arena = new Arena();
        TReal* scales = arena.Take<TReal>(points * group);
        T* draws = arena.Take<T>(points * group);
        for (int n = 0; n < points * group; n++)
        {
            scales[n] = TReal.CreateChecked(n + 1);
        }
        int[] resamples = [.. Enumerable.Range(0, T.Count).Select(lane => resample + lane * lane)];
        var noise = NoiseWide.Create<T, TReal>(seed, first + points, arena);
        noise.SeekResamples(resamples);
        noise.SeekCurves(variable, curve);
        noise.Fill(first, points, scales, draws);

        var uniforms = new double[first + points];
        for (int n = 0; n < group * T.Count; n++)
        {
            int lane = n % T.Count, c = n / T.Count;
            Philox.Draws(seed, resamples[lane], variable, curve + c, uniforms);
            for (int j = 0, at = c; j < points; j++, at += group)
            {
                double centred = (uniforms[first + j] - 0.5) * Math.Pow(2, 32);
                Assert.Equal(TReal.CreateChecked(centred) * scales[at], ((TReal*)(draws + at))[lane]);
            }
        }
    }
}
