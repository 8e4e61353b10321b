"""The attributes that the import reads and that REXS has renamed.

An attribute keeps its numeric id in FVA's schemas when its name changes. A model holds only the
name, so the import asks by the newest one and takes any other of that id.
"""

# By numeric id: the name in 2.0.0, and the earlier one.
RENAMED = {
    184: ("generated_pressure_angle_on_drive_side", "generated_pressure_angle_drive"),
    814: ("arithmetic_mean_roughness_flank_iso_4287_1997", "arithmetic_average_roughness_flank"),
    815: ("arithmetic_mean_roughness_root_iso_4287_1997", "arithmetic_average_roughness_root"),
    816: (
        "mean_peak_to_valley_roughness_flank_iso_4287_1997",
        "averaged_peak_to_valley_height_flank",
    ),
    817: (
        "mean_peak_to_valley_roughness_root_iso_4287_1997",
        "averaged_peak_to_valley_height_root",
    ),
    2919: ("allowable_stress_number_tooth_root_iso_6336_2003", "basic_strength_root"),
    2922: ("allowable_stress_number_contact_iso_6336_2003", "endurance_limit_flank"),
    2927: ("nominal_stress_number_tooth_root_iso_6336_2003", "endurance_limit_root"),
    3059: ("machining_allowance_din_3972_1952", "machining_allowance_din_3972"),
    3060: ("relative_machining_allowance_din_3972_1952", "relative_machining_allowance_din_3972"),
    3061: ("tip_corner_radius_factor_reference_profile", "tip_radius_factor"),
    3062: ("tip_corner_radius_reference_profile", "tip_radius"),
    8718: ("operating_point_stiffness_f_u_d_u", "operating_point_stiffness_dF_u_d_u"),
    8719: ("operating_point_stiffness_f_v_d_v", "operating_point_stiffness_dF_v_d_v"),
    8720: ("operating_point_stiffness_f_w_d_w", "operating_point_stiffness_dF_w_d_w"),
    8721: ("operating_point_stiffness_m_v_rot_v", "operating_point_stiffness_dM_v_d_v_rot"),
    8722: ("operating_point_stiffness_m_w_rot_w", "operating_point_stiffness_dM_w_d_w_rot"),
    9242: ("nominal_design_pressure_angle_on_drive_side", "nominal_design_pressure_angle_drive"),
    9244: ("effective_pressure_angle_on_drive_side", "effective_pressure_angle_drive"),
    9258: ("operating_time", "load_duration"),
    9259: ("operating_time_fraction", "load_duration_fraction"),
    12967: ("lubrication_type_agma_925_2003", "lubrication_type_agma_925_a03"),
    13122: ("lubricant_type_agma_925_2003", "lubricant_type_agma_925_a03"),
    13288: ("global_tolerance_class_iso_1328_2013", "tolerance_class_according_to_iso_1328_2013"),
}
EARLIER = dict(RENAMED.values())
